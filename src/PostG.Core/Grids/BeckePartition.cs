using System.Runtime.CompilerServices;
using PostG.Numerics;

namespace PostG.Grids;

/// <summary>
/// Becke's fuzzy cells, J. Chem. Phys. 88, 2547 (1988), with the smoothing polynomial applied four times and no size adjustment:
/// w = P_owner/Σᵢ Pᵢ, Pᵢ = Πⱼ s((rᵢ − rⱼ)/Rᵢⱼ). Factors that differ from 1, and cells that differ from 0, by less than a
/// tolerance are left out, which keeps the work to an atom's neighbours.
/// </summary>
internal sealed unsafe class BeckePartition<T>(MolecularGrid grid)
    where T : unmanaged, ISimd<T>
{
    private const int Steps = 256;

    // s(μ) on a grid of μ = 0…1: how far from 0 a factor at μ, or from 1 a factor at −μ, can be.
    private static readonly double[] Tail = [.. Enumerable.Range(0, Steps + 1).Select(i => ScalarStep(i / (double)Steps))];
    private readonly int[] neighbours = new int[grid.Owners.Length];
    private readonly double[] keys = new double[grid.Owners.Length];
    private readonly AlignedBuffer distances = new(), cell = new(PointBatch.Capacity), own = new(PointBatch.Capacity), total = new(PointBatch.Capacity);
    private int count, measured;

    /// <summary>Turns atomic weights into molecular ones and drops the points of no weight. A tolerance of 0 leaves nothing out.</summary>
    public void Apply(PointBatch batch, int owner, double tolerance)
    {
        if (grid.Owners.Length == 1)
            return;
        int place = FindNeighbours(batch, owner, tolerance), vectors = batch.Vectors<T>();

        // The sum of the cells is well under 1 between many atoms, so each is followed further than the tolerance.
        double negligible = tolerance / 10;
        if (place < 0 || !Cell(batch, place, negligible, own.As<T>()))
        {
            batch.Close(0);
            return;
        }

        own.Span.CopyTo(total.Span);
        for (int i = 0; i < count; i++)
        {
            if (i == place || !Cell(batch, i, negligible, cell.As<T>()))
                continue;
            for (int v = 0; v < vectors; v++)
                total.As<T>()[v] += cell.As<T>()[v];
        }

        int kept = 0;
        for (int p = 0; p < batch.Count; p++)
        {
            if (own[p] > tolerance * total[p])
                batch.Set(kept++, batch[p], batch.Weight[p] * own[p] / total[p]);
        }

        batch.Close(kept);
    }

    private static double ScalarStep(double mu)
    {
        // 1 − f(μ) = (1 − μ)²(2 + μ)/2 keeps its digits where s is tiny.
        double gap = 1 - mu;
        for (int i = 0; i < 4; i++)
            gap = gap * gap * (3 - gap) / 2;
        return gap / 2;
    }

    private static double TailAt(double mu) => mu <= 0 ? 1 : Tail[(int)(double.MinNative(mu, 1) * Steps)];

    // Each pass of f(μ) = μ(3 − μ²)/2 is left unnormalised, which saves a multiplication.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Step(T mu)
    {
        mu *= T.Fma(mu, mu, -3.0);
        mu *= T.Fma(mu, mu, -12.0);
        mu *= T.Fma(mu, mu, -768.0);
        mu *= T.Fma(mu, mu, -3.0 * 8192 * 8192);
        return T.Fma(mu, -0.25 / (8192.0 * 8192 * 8192), 0.5);
    }

    /// <summary>Lists the atoms that can matter, nearest first, and returns the owner's place among them.</summary>
    private int FindNeighbours(PointBatch batch, int owner, double tolerance)
    {
        double inner = double.MaxValue;
        foreach (int a in grid.Owners)
            inner = double.MinNative(inner, batch.Farthest[a]);
        count = measured = 0;
        foreach (int a in grid.Owners)
        {
            // By the triangle inequality μ against the nearest atom is at least this.
            if (TailAt((batch.Nearest[a] - inner) / (batch.Nearest[a] + inner)) >= tolerance / 10)
                (neighbours[count], keys[count++]) = (a, batch.Nearest[a] + batch.Farthest[a]);
        }

        Array.Sort(keys, neighbours, 0, count);
        distances.Reserve(count * PointBatch.Capacity);
        return Array.IndexOf(neighbours, owner, 0, count);
    }

    private T* Distances(PointBatch batch, int place)
    {
        for (int vectors = batch.Vectors<T>(); measured <= place; measured++)
        {
            var centre = grid.Centres[neighbours[measured]];
            T* row = (T*)(distances.Pointer + (measured * PointBatch.Capacity));
            for (int v = 0; v < vectors; v++)
                row[v] = T.Sqrt(batch.SquaredDistance<T>(v, centre));
        }

        return (T*)(distances.Pointer + (place * PointBatch.Capacity));
    }

    /// <summary>Writes one atom's cell function; false when it is negligible on the whole batch.</summary>
    private bool Cell(PointBatch batch, int place, double negligible, T* product)
    {
        int atom = neighbours[place], vectors = batch.Vectors<T>();
        var centre = grid.Centres[atom];
        if (place > 0 && TailAt((batch.Nearest[atom] - batch.Farthest[neighbours[0]]) / (centre - grid.Centres[neighbours[0]]).Length) < negligible)
            return false;
        T* mine = Distances(batch, place);
        for (int v = 0; v < vectors; v++)
            product[v] = 1.0;
        double largest = 1;
        for (int j = 0, done = 0; j < count; j++)
        {
            if (j == place)
                continue;
            int other = neighbours[j];
            double inverse = 1 / (centre - grid.Centres[other]).Length;
            if (largest * TailAt((batch.Nearest[other] - batch.Farthest[atom]) * inverse) < negligible)
                continue;
            T* theirs = Distances(batch, j);
            T scale = inverse, top = 0.0;
            for (int v = 0; v < vectors; v++)
                top = T.Max(top, product[v] *= Step((mine[v] - theirs[v]) * scale));
            if (!T.AnyLess(negligible, top))
                return false;
            if (done++ % 4 == 1)
                largest = SimdMath.MaxLane(top);
        }

        return true;
    }
}
