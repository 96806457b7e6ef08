using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PostG.Numerics;

namespace PostG.Grids;

/// <summary>A compact group of points with their weights, padded with weightless copies to a whole number of vectors.</summary>
internal sealed unsafe class PointBatch(Point3[] centres)
{
    public const int Capacity = 128;

    /// <summary>Each run of this many points is compact too.</summary>
    public const int Leaf = 16;

    private readonly Matrix coordinates = ByAxis(centres);
    private readonly double[] nearestPadded = new double[Simd.RoundUp(centres.Length, Simd.MaxCount)],
        farthestPadded = new double[Simd.RoundUp(centres.Length, Simd.MaxCount)];
    private readonly int[] listed = new int[Simd.RoundUp(centres.Length, Simd.MaxCount)];

    public AlignedBuffer X { get; } = new(Capacity);

    public AlignedBuffer Y { get; } = new(Capacity);

    public AlignedBuffer Z { get; } = new(Capacity);

    public AlignedBuffer Weight { get; } = new(Capacity);

    /// <summary>The batch's number in its grid.</summary>
    public int Index { get; set; }

    public int Count { get; private set; }

    public double TotalWeight { get; private set; }

    /// <summary>For each atom, a lower bound on its distance to the points.</summary>
    public ReadOnlySpan<double> Nearest => nearestPadded.AsSpan(0, centres.Length);

    /// <summary>For each atom, an upper bound.</summary>
    public ReadOnlySpan<double> Farthest => farthestPadded.AsSpan(0, centres.Length);

    /// <summary>Every point has an atom within this distance.</summary>
    public double Enclosure { get; private set; }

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

    /// <summary>The atoms, in order, that may be within this distance of a point. The list holds until the next call.</summary>
    public ReadOnlySpan<int> AtomsWithin(double distance)
    {
        int count = 0;
        var limit = Vector256.Create(distance);
        fixed (double* nearest = nearestPadded)
        {
            for (int first = 0; first < centres.Length; first += Vector256<double>.Count)
            {
                for (uint hits = Vector256.LessThanOrEqual(Vector256.Load(nearest + first), limit)
                    .ExtractMostSignificantBits(); hits != 0; hits &= hits - 1)
                    listed[count++] = first + BitOperations.TrailingZeroCount(hits);
            }
        }

        while (count > 0 && listed[count - 1] >= centres.Length)
            count--;
        return listed.AsSpan(0, count);
    }

    /// <summary>
    /// Fills <see cref="Nearest"/> and <see cref="Farthest"/>: exactly for the atoms near enough, else from the batch's bounding sphere.
    /// </summary>
    public void Locate<T>(double exactWithin = 13)
        where T : unmanaged, ISimd<T>
    {
        Point3 sum = default;
        for (int i = 0; i < Count; i++)
            sum += this[i];
        var middle = 1.0 / Count * sum;
        double radius = Range<T>(middle).Farthest;
        Span<T> x = Lanes<T>(coordinates.Row(0)), y = Lanes<T>(coordinates.Row(1)), z = Lanes<T>(coordinates.Row(2));
        Span<T> nearest = Lanes<T>(nearestPadded), farthest = Lanes<T>(farthestPadded);
        for (int v = 0; v < x.Length; v++)
        {
            T dx = x[v] - middle.X, dy = y[v] - middle.Y, dz = z[v] - middle.Z, distance = T.Sqrt(T.Fma(dx, dx, T.Fma(dy, dy, dz * dz)));
            (nearest[v], farthest[v]) = (T.Max(distance - radius, 0.0), distance + radius);
        }

        foreach (int a in AtomsWithin(exactWithin))
            (nearestPadded[a], farthestPadded[a]) = Range<T>(centres[a]);
        Enclosure = System.Numerics.Tensors.TensorPrimitives.Min<double>(Farthest);
    }

    private static Span<T> Lanes<T>(Span<double> values)
        where T : unmanaged => System.Runtime.InteropServices.MemoryMarshal.Cast<double, T>(values);

    private static Matrix ByAxis(Point3[] points)
    {
        var rows = new Matrix(3, Simd.RoundUp(points.Length, Simd.MaxCount));
        for (int i = 0; i < points.Length; i++)
            (rows[0, i], rows[1, i], rows[2, i]) = points[i];
        return rows;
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
