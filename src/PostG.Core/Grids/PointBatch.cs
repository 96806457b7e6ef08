using System.Runtime.CompilerServices;
using PostG.Numerics;

namespace PostG.Grids;

/// <summary>A compact group of points with their weights, padded with weightless copies to a whole number of vectors.</summary>
internal sealed unsafe class PointBatch(Point3[] centres)
{
    public const int Capacity = 192;

    /// <summary>Each run of this many points is compact too.</summary>
    public const int Leaf = 16;

    // Beyond this many bohr the bounding sphere gives distances that are good enough.
    private const double Near = 9;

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

    public Point3 this[int i]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(X[i], Y[i], Z[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Vectors<T>()
        where T : unmanaged, ISimd<T> => (Count + T.Count - 1) / T.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int i, Point3 point, double weight) => (X[i], Y[i], Z[i], Weight[i]) = (point.X, point.Y, point.Z, weight);

    public void DropWeightless()
    {
        double* x = X.Pointer, y = Y.Pointer, z = Z.Pointer, weight = Weight.Pointer;
        int kept = 0;
        for (int i = 0; i < Count; i++)
        {
            (x[kept], y[kept], z[kept], weight[kept]) = (x[i], y[i], z[i], weight[i]);
            kept += weight[kept] > 0 ? 1 : 0;
        }

        Close(kept);
    }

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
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
        T toX = to.X, toY = to.Y, toZ = to.Z;
        for (T* x = X.As<T>(), y = Y.As<T>(), z = Z.As<T>(), end = x + Vectors<T>(); x < end; x++, y++, z++)
        {
            T dx = *x - toX, dy = *y - toY, dz = *z - toZ, squared = T.Fma(dx, dx, T.Fma(dy, dy, dz * dz));
            (low, high) = (T.Min(low, squared), T.Max(high, squared));
        }

        return (Math.Sqrt(-SimdMath.MaxLane(-low)), Math.Sqrt(SimdMath.MaxLane(high)));
    }
}
