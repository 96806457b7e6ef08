using PostG.Numerics;
using PostG.Orbitals;

namespace PostG.Fields;

/// <summary>The occupied orbitals, scaled by the roots of their occupations and packed four at a time for <see cref="MatrixTile"/>.</summary>
internal sealed class OrbitalPanels
{
    private const int Rows = MatrixTile.Rows, WorthThreads = 300_000;
    private const double Absent = 1e-8;

    public OrbitalPanels(Wavefunction wavefunction, bool localise, int threads)
    {
        var basis = wavefunction.Basis;
        var sets = wavefunction.SpinSets;
        int packers = sets[0].Occupations.Length * (long)basis.Size > WorthThreads ? threads : 1;
        var panels = new List<Panel>();
        for (int spin = 0; spin < sets.Length; spin++)
        {
            // Relaxed natural orbitals can have negative occupations, which are subtracted.
            foreach (int sign in (int[])[1, -1])
            {
                var scaled = Scaled(sets[spin], sign);
                var (orbitals, order) = localise ? LocalisedOrbitals.Of(scaled, basis, threads) : LocalisedOrbitals.AsTheyAre(scaled);
                int[][] fours = [.. order.Chunk(Rows)];
                var packed = new Panel[fours.Length];
                Workers.For(fours.Length, packers, p => packed[p] = new(spin, sign, Pack(orbitals, fours[p])));
                panels.AddRange(packed);
            }
        }

        Panels = [.. panels];
        Largest = new Matrix(basis.Shells.Length, Simd.RoundUp(Panels.Length, Simd.MaxCount));
        LargestOfShell = new double[basis.Shells.Length];
        PanelsOfShell = new (int, int)[basis.Shells.Length];
        Workers.For(basis.Shells.Length, packers, s => MeasureShell(s, basis.Starts[s], basis.Starts[s + 1]));
    }

    public Panel[] Panels { get; }

    /// <summary>Shells × panels: the norm of each block of coefficients.</summary>
    public Matrix Largest { get; }

    /// <summary>The greatest of each row of <see cref="Largest"/>.</summary>
    public double[] LargestOfShell { get; }

    /// <summary>For each shell, the run of panels outside which its coefficients are too small to make a panel matter.</summary>
    public (int First, int End)[] PanelsOfShell { get; }

    private static Matrix Scaled(OrbitalSet set, int sign)
    {
        if (sign > 0 && Array.TrueForAll(set.Occupations, n => n == 1))
            return set.Occupied;
        int[] members = [.. Enumerable.Range(0, set.Occupations.Length).Where(o => sign * set.Occupations[o] > 0)];
        var scaled = set.Occupied.Gather(members);
        for (int o = 0; o < members.Length; o++)
            System.Numerics.Tensors.TensorPrimitives.Multiply(scaled.Row(o), Math.Sqrt(sign * set.Occupations[members[o]]), scaled.Row(o));
        return scaled;
    }

    private void MeasureShell(int s, int firstFunction, int endFunction)
    {
        var norms = Largest.Row(s);
        for (int p = 0; p < Panels.Length; p++)
        {
            double squares = 0;
            foreach (double c in Panels[p].Coefficients.AsSpan((Rows * firstFunction)..(Rows * endFunction)))
                squares += c * c;
            norms[p] = Math.Sqrt(squares);
        }

        var (first, end) = (0, Panels.Length);
        while (first < end && norms[first] < Absent)
            first++;
        while (first < end && norms[end - 1] < Absent)
            end--;
        (LargestOfShell[s], PanelsOfShell[s]) = (norms.IsEmpty ? 0 : System.Numerics.Tensors.TensorPrimitives.Max<double>(norms), (first, end));
    }

    private static double[] Pack(Matrix orbitals, int[] members)
    {
        var packed = new double[orbitals.Columns * Rows];
        for (int o = 0; o < members.Length; o++)
        {
            var row = orbitals.Row(members[o]);
            for (int f = 0; f < row.Length; f++)
                packed[(f * Rows) + o] = row[f];
        }

        return packed;
    }
}

/// <summary>Four orbitals of one spin, as functions × 4 coefficients.</summary>
internal sealed record Panel(int Spin, double Sign, double[] Coefficients);
