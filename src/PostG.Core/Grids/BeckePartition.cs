using System.Runtime.CompilerServices;
using PostG.Numerics;

namespace PostG.Grids;

/// <summary>
/// Becke's fuzzy cells, J. Chem. Phys. 88, 2547 (1988), with the smoothing polynomial applied four times and no size adjustment:
/// w = P_owner/Σᵢ Pᵢ, Pᵢ = Πⱼ s((rᵢ − rⱼ)/Rᵢⱼ).
/// Screening ignores the atoms that are far beyond a point's nearest one, and the cells that are tiny beside its largest. Both
/// rules depend on the point alone, so the weights still add up to exactly 1 everywhere: an integral changes only by the
/// small change of the weights times the grid's own error.
/// </summary>
internal sealed unsafe class BeckePartition<T>(MolecularGrid grid, bool screened)
    where T : unmanaged, ISimd<T>
{
    private const double FarAway = 1e30;
    private const int Leaf = PointBatch.Leaf, FirstRivals = 6;

    // In bohr; a fraction of the largest cell; and the μ beyond which s, under 1e-7, ends a cell.
    private readonly double horizon = screened ? 6.5 : FarAway, faint = screened ? 1e-7 : 0, edge = screened ? 0.72 : 2;
    private readonly int[] atoms = new int[grid.Owners.Length], order = new int[grid.Owners.Length];
    private readonly AlignedBuffer positions = new(), distances = new(), cells = new(), separations = new();
    private int count, stride;

    /// <summary>Most of an atom's outer points lie deep in other cells, which a few atoms near the batch show cheaply. Drops those.</summary>
    public void Trim(PointBatch batch, int owner)
    {
        if (!screened)
            return;
        batch.Locate<T>(exactWithin: -1);
        Span<int> rivals = stackalloc int[FirstRivals + 1];
        var key = batch.Farthest;
        int found = 0;
        foreach (int a in grid.Owners)
        {
            int at = found;
            for (; at > 0 && key[rivals[at - 1]] > key[a]; at--)
                rivals[at] = rivals[at - 1];
            (rivals[at], found) = (a, Math.Min(found + 1, FirstRivals));
        }

        var centre = grid.Centres[owner];
        for (int v = 0, vectors = batch.Vectors<T>(); v < vectors; v++)
        {
            T own = T.Sqrt(batch.SquaredDistance<T>(v, centre)), weight = batch.Weight.As<T>()[v];
            for (int j = 0; j < found && T.AnyLess(0.0, weight); j++)
            {
                ref readonly var rival = ref grid.Centres[rivals[j]];
                if (rivals[j] != owner)
                    weight = T.IfLess(own - T.Sqrt(batch.SquaredDistance<T>(v, rival)), edge * (rival - centre).Length, weight, 0.0);
            }

            batch.Weight.As<T>()[v] = weight;
        }

        batch.DropWeightless();
    }

    /// <summary>Turns a located batch's atomic weights into molecular ones, and drops the points of no weight.</summary>
    public void Apply(PointBatch batch, int owner)
    {
        if (grid.Owners.Length == 1)
            return;
        FindNeighbours(batch);
        if (!atoms.AsSpan(0, count).Contains(owner))
        {
            batch.Close(0);
            return;
        }

        for (int first = 0; first < batch.Count; first += Leaf)
        {
            int points = Math.Min(Leaf, batch.Count - first), near = SortNeighbours(batch, first, points);
            for (int v = first / T.Count; v * T.Count < first + points; v++)
                batch.Weight.As<T>()[v] *= Share(batch, v, owner, near);
        }

        batch.DropWeightless();
    }

    /// <summary>s(μ), ended at the edge. Each pass of f(μ) = μ(3 − μ²)/2 is left unnormalised, which saves a multiplication.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Step(T mu, T edge)
    {
        T f = T.Max(mu, -1.0);
        f *= T.Fma(f, f, -3.0);
        f *= T.Fma(f, f, -12.0);
        f *= T.Fma(f, f, -768.0);
        f *= T.Fma(f, f, -3.0 * 8192 * 8192);
        return T.IfLess(mu, edge, T.Fma(f, -0.25 / (8192.0 * 8192 * 8192), 0.5), 0.0);
    }

    /// <summary>Lists the atoms within the horizon of any point.</summary>
    private void FindNeighbours(PointBatch batch)
    {
        count = 0;
        foreach (int a in batch.AtomsWithin(batch.Enclosure + horizon + MolecularGrid.SameCentre))
        {
            if (grid.HasCell[a])
                atoms[count++] = a;
        }

        stride = Simd.RoundUp(count, Simd.MaxCount);
        positions.Reserve(3 * stride);
        separations.Reserve(stride);
        distances.Reserve(count * T.Count);
        cells.Reserve(count * T.Count);
        for (int i = 0; i < count; i++)
            (positions[i], positions[stride + i], positions[(2 * stride) + i]) = Centre(i);
    }

    private ref readonly Point3 Centre(int place) => ref grid.Centres[atoms[place]];

    /// <summary>The distance from a point to every neighbour.</summary>
    private void Measure(Point3 from, double* to)
    {
        T* x = positions.As<T>(), y = x + (stride / T.Count), z = y + (stride / T.Count);
        for (int v = 0; v < stride / T.Count; v++)
        {
            T dx = x[v] - from.X, dy = y[v] - from.Y, dz = z[v] - from.Z;
            ((T*)to)[v] = T.Sqrt(T.Fma(dx, dx, T.Fma(dy, dy, dz * dz)));
        }
    }

    /// <summary>Orders the neighbours by distance from a few points, and returns how many can be within their horizon.</summary>
    private int SortNeighbours(PointBatch batch, int first, int points)
    {
        Point3 middle = default;
        for (int p = first; p < first + points; p++)
            middle += batch[p];
        middle = 1.0 / points * middle;
        double radius = 0;
        for (int p = first; p < first + points; p++)
            radius = double.MaxNative(radius, (batch[p] - middle).LengthSquared);
        double* key = separations.Pointer, end = key + count;
        Measure(middle, key);
        double nearest = double.MaxValue;
        for (double* k = key; k < end; k++)
            nearest = double.MinNative(nearest, *k);

        // Only the first few need be in order: they end most cells.
        double reach = nearest + (2 * Math.Sqrt(radius)) + horizon;
        int near = 0;
        fixed (int* sorted = order)
        {
            for (int j = 0; j < count; j++)
            {
                sorted[near] = j;
                near += key[j] <= reach ? 1 : 0;
            }

            for (int i = 1; i < near; i++)
            {
                int moving = sorted[i], at = Math.Min(i, FirstRivals + 2);
                if (at < i && key[moving] >= key[sorted[at]])
                    continue;
                for (sorted[i] = sorted[at]; at > 0 && key[sorted[at - 1]] > key[moving]; at--)
                    sorted[at] = sorted[at - 1];
                sorted[at] = moving;
            }
        }

        return near;
    }

    /// <summary>The owner's share at one vector of points.</summary>
    private T Share(PointBatch batch, int vector, int owner, int near)
    {
        T* r = distances.As<T>(), cell = cells.As<T>();
        int* seen = stackalloc int[near];
        T nearest = FarAway;
        T x = batch.X.As<T>()[vector], y = batch.Y.As<T>()[vector], z = batch.Z.As<T>()[vector];
        double* ax = positions.Pointer, ay = ax + stride, az = ay + stride;
        for (int i = 0; i < near; i++)
        {
            int j = order[i];
            seen[i] = atoms[j];
            T dx = x - ax[j], dy = y - ay[j], dz = z - az[j];
            nearest = T.Min(nearest, r[i] = T.Fma(dx, dx, T.Fma(dy, dy, dz * dz)));
        }

        T limit = T.Sqrt(nearest) + horizon;
        limit *= limit;
        int visible = 0;
        for (int i = 0; i < near; i++)
        {
            (r[visible], seen[visible]) = (r[i], seen[i]);
            visible += T.AnyLess(r[visible], limit) ? 1 : 0;
        }

        for (int i = 0; i < visible; i++)
            r[i] = T.IfLess(r[i], limit, T.Sqrt(r[i]), FarAway);

        T largest = 0.0;
        for (int i = 0; i < visible; i++)
            largest = T.Max(largest, cell[i] = Cell(i, r, seen, visible, largest * faint));
        T floor = largest * faint, own = 0.0, total = 1e-300;
        for (int i = 0; i < visible; i++)
        {
            T kept = T.Max(cell[i] - floor, 0.0);
            total += kept;
            own = seen[i] == owner ? kept : own;
        }

        return own / total;
    }

    /// <summary>One cell function, or zero once it has fallen to the floor at every point.</summary>
    private T Cell(int i, T* r, int* seen, int visible, T floor)
    {
        // The atom's own factor is s(0) = ½, which the first value makes up for.
        T mine = r[i], product = T.IfLess(mine, FarAway, 2.0, 0.0), end = edge;

        // Most cells end against the nearest atom.
        if (!T.AnyLess((mine - r[0]) * grid.InverseDistances(seen[0])[seen[i]], end))
            return 0.0;
        double* inverse = grid.InverseDistances(seen[i]);
        int j = 0;
        for (; j + 2 <= visible; j += 2)
        {
            product *= Step((mine - r[j]) * inverse[seen[j]], end) * Step((mine - r[j + 1]) * inverse[seen[j + 1]], end);
            if (!T.AnyLess(floor, product))
                return 0.0;
        }

        return j < visible ? product * Step((mine - r[j]) * inverse[seen[j]], end) : product;
    }
}
