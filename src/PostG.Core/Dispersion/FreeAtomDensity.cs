using System.Runtime.CompilerServices;
using PostG.Atoms;
using PostG.Numerics;

namespace PostG.Dispersion;

/// <summary>A free atom's density as cubics on intervals uniform in √r, which needs no logarithm or exponential to evaluate.</summary>
internal sealed unsafe class FreeAtomDensity
{
    private const int Intervals = 640;
    private const double Reach = 44;
    private static readonly double PerRoot = Intervals / Math.Sqrt(Reach);
    private static readonly FreeAtomDensity?[] Built = new FreeAtomDensity[2 * (FreeAtomTable.Heaviest + 1)];

    // Four coefficients per interval, then a zero interval for everything further out.
    private readonly AlignedBuffer cubics = new(4 * (Intervals + 1));

    private FreeAtomDensity(FreeAtomTable table)
    {
        var knots = new double[Intervals + 3];
        for (int k = 0; k < knots.Length; k++)
            knots[k] = table.Density(Math.Pow((k - 1) / PerRoot, 2));
        for (int k = 0; k < Intervals; k++)
        {
            var (before, left, right, after) = (knots[k], knots[k + 1], knots[k + 2], knots[k + 3]);
            cubics[4 * k] = left;
            cubics[(4 * k) + 1] = right - (before / 3) - (left / 2) - (after / 6);
            cubics[(4 * k) + 2] = ((before + right) / 2) - left;
            cubics[(4 * k) + 3] = ((after - before) / 6) + ((left - right) / 2);
        }
    }

    public static FreeAtomDensity Of(int z, FreeAtomSet set) => Built[(2 * z) + (int)set] ??= new(new FreeAtomTable(z, set));

    public double At(double r) => Cubic(cubics.Pointer, double.MinNative(Math.Sqrt(r) * PerRoot, Intervals));

    /// <summary>The density at each of <paramref name="vectors"/> vectors of distances.</summary>
    public void At<T>(T* distances, T* densities, int vectors)
        where T : unmanaged, ISimd<T>
    {
        T scale = PerRoot;
        for (int v = 0; v < vectors; v++)
            densities[v] = T.Min(T.Sqrt(distances[v]) * scale, (double)Intervals);
        double* table = cubics.Pointer;
        for (double* lane = (double*)densities, end = (double*)(densities + vectors); lane < end; lane++)
            *lane = Cubic(table, *lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Cubic(double* table, double position)
    {
        double* c = table + (4 * double.ConvertToIntegerNative<long>(position));
        double t = position - Math.Floor(position);
        return double.MultiplyAddEstimate(double.MultiplyAddEstimate(double.MultiplyAddEstimate(c[3], t, c[2]), t, c[1]), t, c[0]);
    }
}
