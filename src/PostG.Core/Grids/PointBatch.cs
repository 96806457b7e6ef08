using PostG.Numerics;

namespace PostG.Grids;

/// <summary>A compact group of points with their weights, padded with weightless copies to a whole number of vectors.</summary>
internal sealed unsafe class PointBatch(Point3[] centres)
{
    public const int Capacity = 192;

    // Beyond this many bohr the bounding sphere gives distances that are good enough.
    private const double Near = 12;

    public AlignedBuffer X { get; } = new(Capacity);

    public AlignedBuffer Y { get; } = new(Capacity);

    public AlignedBuffer Z { get; } = new(Capacity);

    public AlignedBuffer Weight { get; } = new(Capacity);

    /// <summary>The batch's number in its grid.</summary>
    public int Index { get; set; }

    public int Count { get; private set; }

    public double TotalWeight { get; private set; }

    /// <summary>For each atom, a lower bound on its distance to the points.</summary>
    public double[] Nearest { get; } = new double[centres.Length];

    /// <summary>For each atom, an upper bound.</summary>
    public double[] Farthest { get; } = new double[centres.Length];

    public Point3 this[int i] => new(X[i], Y[i], Z[i]);

    public int Vectors<T>()
        where T : unmanaged, ISimd<T> => (Count + T.Count - 1) / T.Count;

    public void Set(int i, Point3 point, double weight) => (X[i], Y[i], Z[i], Weight[i]) = (point.X, point.Y, point.Z, weight);

    public void Close(int count)
    {
        Count = count;
        double total = 0;
        for (int i = 0; i < count; i++)
            total += Weight[i];
        TotalWeight = total;
        for (int i = count; i % Simd.MaxCount != 0; i++)
            Set(i, this[count - 1], 0);
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    public T SquaredDistance<T>(int vector, in Point3 to)
        where T : unmanaged, ISimd<T>
    {
        T x = X.As<T>()[vector] - to.X, y = Y.As<T>()[vector] - to.Y, z = Z.As<T>()[vector] - to.Z;
        return T.Fma(x, x, T.Fma(y, y, z * z));
    }

    /// <summary>Fills <see cref="Nearest"/> and <see cref="Farthest"/>.</summary>
    public void Locate<T>()
        where T : unmanaged, ISimd<T>
    {
        Point3 sum = default;
        for (int i = 0; i < Count; i++)
            sum += this[i];
        var middle = 1.0 / Count * sum;
        double radius = Range<T>(middle).Farthest;
        for (int a = 0; a < centres.Length; a++)
        {
            double distance = (centres[a] - middle).Length;
            (Nearest[a], Farthest[a]) = distance - radius > Near ? (distance - radius, distance + radius) : Range<T>(centres[a]);
        }
    }

    private (double Nearest, double Farthest) Range<T>(Point3 to)
        where T : unmanaged, ISimd<T>
    {
        T low = double.MaxValue, high = 0.0;
        for (int v = 0, vectors = Vectors<T>(); v < vectors; v++)
        {
            T squared = SquaredDistance<T>(v, to);
            (low, high) = (T.Min(low, squared), T.Max(high, squared));
        }

        return (Math.Sqrt(-SimdMath.MaxLane(-low)), Math.Sqrt(SimdMath.MaxLane(high)));
    }
}
