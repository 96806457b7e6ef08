using PostG.Atoms;
using PostG.Grids;
using PostG.Models;
using PostG.Numerics;
using PostG.Orbitals;

namespace PostG.Dispersion;

/// <summary>Which moments to take: the free atoms of the Hirshfeld weights, and whether correlation adds to the dipole.</summary>
internal readonly record struct MomentKind(FreeAtomSet FreeAtoms, bool Xcdm = false);

/// <summary>
/// Each atom's Hirshfeld share of Mₗ = Σσ ∫ ρσ [rˡ − max(r − dσ, 0)ˡ]², of ∫ ρr³ and of ∫ ρ; then the promolecule's electrons.
/// </summary>
internal sealed unsafe class MomentTerm(IReadOnlyList<Atom> atoms, MomentKind kind) : GridTerm
{
    private const int PerAtom = 5;
    private const double NoDipoleBelow = 1e-10;

    // Moments are wanted to 1e-4 of themselves and energies to 1e-7 hartree, so the moments can leave out more.
    private const double Slack = 300;
    private readonly FreeAtomDensity?[] freeAtoms = [.. atoms.Select(a => a.IsGhost ? null : FreeAtomDensity.Of(a.AtomicNumber, kind.FreeAtoms))];
    private readonly Point3[] centres = [.. atoms.Select(a => a.Position)];
    private readonly double[] envelope = Envelope(
        [.. atoms.Where(a => !a.IsGhost).Select(a => FreeAtomDensity.Of(a.AtomicNumber, kind.FreeAtoms)).Distinct()]);

    public override int Size => (PerAtom * atoms.Count) + 1;

    public AtomMoments[] Moments(double[] sums) =>
    [
        .. atoms.Select((atom, i) => sums.AsSpan(PerAtom * i, PerAtom) is [var m1, var m2, var m3, var volume, var electrons] && !atom.IsGhost
            ? new AtomMoments(i + 1, atom.AtomicNumber, atom.Position, m1, m2, m3, volume, atom.NuclearCharge - electrons)
            : null).OfType<AtomMoments>(),
    ];

    public override Integrand<T> Create<T>() => new Worker<T>(this, kind.Xcdm).Add;

    /// <summary>A free atom's density, times the growth of M₃ with distance.</summary>
    private static double Importance(FreeAtomDensity free, double r) => free.At(r) * (1 + (0.01 * r * r * r * r));

    /// <summary>At each whole bohr, a bound on every atom's importance from there on; the 2 allows for a peak between two steps.</summary>
    private static double[] Envelope(FreeAtomDensity[] elements)
    {
        var bounds = new double[(int)FreeAtomDensity.Reach + 2];
        for (int r = bounds.Length - 2; r >= 0; r--)
            bounds[r] = elements.Aggregate(bounds[r + 1], (most, free) => Math.Max(most, 2 * Importance(free, r)));
        return bounds;
    }

    private sealed class Worker<T>(MomentTerm term, bool xcdm)
        where T : unmanaged, ISimd<T>
    {
        private const int Capacity = PointBatch.Capacity;
        private readonly List<int> near = [];
        private readonly AlignedBuffer distances = new(), densities = new(), promolecule = new(Capacity), electrons = new(2 * Capacity),
            dipoles = new(2 * Capacity);

        public void Add(ModelBatch<T> batch, Span<double> sums)
        {
            var points = batch.Points;
            int vectors = batch.Vectors;
            FindNearAtoms(points, Prepare(batch), Slack * batch.Threshold);
            T* total = promolecule.As<T>();
            promolecule.Span.Clear();
            for (int n = 0; n < near.Count; n++)
            {
                T* r = Row(distances, n), free = Row(densities, n);
                var centre = term.centres[near[n]];
                for (int v = 0; v < vectors; v++)
                    r[v] = T.Sqrt(points.SquaredDistance<T>(v, centre));
                term.freeAtoms[near[n]]!.At(r, free, vectors);
                for (int v = 0; v < vectors; v++)
                    total[v] += free[v];
            }

            T promolecular = 0.0;
            for (int v = 0; v < vectors; v++)
            {
                promolecular = T.Fma(batch.Weight(v), total[v], promolecular);
                T inverse = 1.0 / T.Max(total[v], 1e-100);
                for (int spin = 0; spin < batch.Spins.Length; spin++)
                    Row(electrons, spin)[v] *= inverse;
            }

            sums[^1] += T.Sum(promolecular);
            for (int n = 0; n < near.Count; n++)
                AddAtom(n, batch.Spins.Length, vectors, sums.Slice(PerAtom * near[n], PerAtom));
        }

        private static T* Row(AlignedBuffer buffer, int row) => (T*)(buffer.Pointer + (row * Capacity));

        /// <summary>Stores each point's electrons and dipole by spin, and returns the batch's electrons.</summary>
        private double Prepare(ModelBatch<T> batch)
        {
            T total = 0.0;
            for (int spin = 0; spin < batch.Spins.Length; spin++)
            {
                SpinPoint<T>[] mine = batch.Spins[spin], other = spin == 0 ? batch.Beta : batch.Alpha;
                for (int v = 0; v < batch.Vectors; v++)
                {
                    ref readonly var s = ref mine[v];
                    total += Row(electrons, spin)[v] = batch.Weight(v) * s.Density * s.Present * batch.SpinFactor;
                    T dipole = xcdm ? s.Displacement + DynamicalCorrelation.Dipole(s, other[v]) : s.Displacement;
                    Row(dipoles, spin)[v] = T.IfLess(NoDipoleBelow, s.Density, dipole, 0.0);
                }
            }

            return T.Sum(total);
        }

        // An atom is left out where its importance for the batch's electrons is under the threshold.
        private void FindNearAtoms(PointBatch points, double batchElectrons, double threshold)
        {
            // The promolecule is nowhere on the batch under the floor; atoms far beyond the nearest add nothing to that.
            double floor = 0, horizon = points.Enclosure + 6;
            foreach (int a in points.AtomsWithin(horizon))
                floor += points.Farthest[a] < horizon ? term.freeAtoms[a]?.At(points.Farthest[a]) ?? 0 : 0;
            near.Clear();
            double electronsAtStake = batchElectrons + (floor * points.TotalWeight);
            double least = threshold * floor / electronsAtStake;
            foreach (int a in points.AtomsWithin(least > 0 ? FallingTable.FirstAtMost(term.envelope, least) : double.MaxValue))
            {
                if (term.freeAtoms[a] is { } free && Importance(free, points.Nearest[a]) * electronsAtStake >= threshold * floor)
                    near.Add(a);
            }

            distances.Reserve(near.Count * Capacity);
            densities.Reserve(near.Count * Capacity);
        }

        private void AddAtom(int n, int spins, int vectors, Span<double> sums)
        {
            T m1 = 0.0, m2 = 0.0, m3 = 0.0, volume = 0.0, population = 0.0;
            T* distance = Row(distances, n), free = Row(densities, n);
            for (int spin = 0; spin < spins; spin++)
            {
                T* weighted = Row(electrons, spin), dipole = Row(dipoles, spin);
                for (int v = 0; v < vectors; v++)
                {
                    T r = distance[v], share = free[v] * weighted[v], d = T.Min(dipole[v], r), hole = r - d;
                    T first = share * d * d, second = r + hole, third = T.Fma(r, second, hole * hole);
                    (m1, m2, m3) = (m1 + first, T.Fma(first * second, second, m2), T.Fma(first * third, third, m3));
                    (volume, population) = (T.Fma(share * r, r * r, volume), population + share);
                }
            }

            sums[0] += T.Sum(m1);
            sums[1] += T.Sum(m2);
            sums[2] += T.Sum(m3);
            sums[3] += T.Sum(volume);
            sums[4] += T.Sum(population);
        }
    }
}
