using System.Numerics.Tensors;
using PostG.Grids;
using PostG.Numerics;
using PostG.Orbitals;

namespace PostG.Fields;

/// <summary>A wavefunction made ready for the grid. Read-only, so all threads share it.</summary>
internal sealed class FieldSource
{
    private readonly double[][] atomBounds;
    private readonly double[] envelope;

    public FieldSource(Wavefunction wavefunction, bool localise, int threads)
    {
        Basis = wavefunction.Basis;
        IsClosedShell = wavefunction.Spin == SpinTreatment.Restricted;
        Orbitals = new(wavefunction, localise, threads);
        Reach = Array.ConvertAll(Basis.Shells, shell => new ShellReach(shell));
        var byAtom = Array.ConvertAll(Basis.Centres, _ => new List<int>());
        for (int l = 0; l <= Shell.HighestL; l++)
        {
            for (int s = 0; s < Basis.Shells.Length; s++)
            {
                if (Basis.Shells[s].L == l)
                    byAtom[Basis.Shells[s].Centre].Add(s);
            }
        }

        ShellsOfAtom = Array.ConvertAll(byAtom, shells => shells.ToArray());
        atomBounds = Array.ConvertAll(ShellsOfAtom, shells =>
        {
            var bounds = new double[shells.Length == 0 ? 0 : shells.Max(s => Reach[s].Bounds.Length)];
            foreach (int s in shells)
            {
                for (int bin = 0; bin < Reach[s].Bounds.Length; bin++)
                    bounds[bin] = Math.Max(bounds[bin], Reach[s].Bounds[bin] * Orbitals.LargestOfShell[s]);
            }

            return bounds;
        });
        envelope = new double[atomBounds.Max(bounds => bounds.Length)];
        foreach (double[] bounds in atomBounds)
            TensorPrimitives.Max<double>(bounds, envelope.AsSpan(0, bounds.Length), envelope);
    }

    public Basis Basis { get; }

    public bool IsClosedShell { get; }

    public OrbitalPanels Orbitals { get; }

    public ShellReach[] Reach { get; }

    /// <summary>Each atom's shells by rising l, so that shells which share an angular part follow each other.</summary>
    public int[][] ShellsOfAtom { get; }

    /// <summary>The most that one of an atom's shells adds to any orbital on the batch.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    public double Amplitude(int atom, PointBatch batch) => ShellReach.Lookup(atomBounds[atom], batch.Nearest[atom]);

    /// <summary>The same for all atoms.</summary>
    public double Amplitude(PointBatch batch)
    {
        double Largest(double distance)
        {
            double largest = 0;
            foreach (int atom in batch.AtomsWithin(distance))
                largest = double.MaxNative(largest, Amplitude(atom, batch));
            return largest;
        }

        double nearby = Largest(batch.Enclosure), reach = DistanceBelow(nearby);
        return reach <= batch.Enclosure ? nearby : Largest(reach);
    }

    /// <summary>The distance beyond which no atom's amplitude is greater than this.</summary>
    public double DistanceBelow(double amplitude) =>
        amplitude < 0 ? double.MaxValue : FallingTable.FirstAtMost(envelope, amplitude) / ShellReach.BinsPerBohr;
}
