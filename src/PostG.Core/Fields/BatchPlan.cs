using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PostG.Grids;
using PostG.Numerics;

namespace PostG.Fields;

/// <summary>A shell that reaches a batch, with the number of its primitives that do.</summary>
internal readonly record struct ActiveShell(int Index, int Primitives, double Bound);

/// <summary>Consecutive active shells whose values fit the first-level cache, and where their products end.</summary>
internal readonly record struct Slab(int FirstShell, int EndShell, int EndProduct);

/// <summary>One call of <see cref="MatrixTile"/>: a run of packed terms that adds to one active panel.</summary>
internal readonly record struct Product(int Slot, int FirstTerm, int Terms);

/// <summary>
/// The part of the product ψ = Cχ that matters on one batch. Leaving a term δψ out of an orbital ψ changes the integrals by
/// about ψ δψ times the batch's weight, so a block of C is kept where its bound on that exceeds the threshold.
/// </summary>
internal sealed unsafe class BatchPlan(FieldSource source)
{
    public const int SlabFunctions = 128;

    // Batches at a nucleus have next to no volume, but each electron there carries far more energy.
    private const double LeastWeight = 3e-3;
    private readonly double[] amplitudes = new double[source.Orbitals.Largest.Columns];
    private readonly List<ActiveShell> candidates = [];
    private readonly List<int> activeVectors = [];

    public List<ActiveShell> Shells { get; } = [];

    public List<int> Panels { get; } = [];

    public List<Slab> Slabs { get; } = [];

    public List<Product> Products { get; } = [];

    /// <summary>Four coefficients per term.</summary>
    public AlignedBuffer Coefficients { get; } = new();

    /// <summary>Each term's function within its slab.</summary>
    public int[] Functions { get; private set; } = [];

    public int Terms { get; private set; }

    /// <summary>A threshold of 0 keeps everything.</summary>
    public void Build<T>(PointBatch batch, double threshold)
        where T : unmanaged, ISimd<T>
    {
        double floor = threshold > 0 ? threshold / Math.Max(batch.TotalWeight, LeastWeight) : -1;
        FindCandidates(batch, floor);
        Select<T>(floor);
        Pack(floor);
    }

    private void FindCandidates(PointBatch batch, double floor)
    {
        candidates.Clear();
        double largest = source.Amplitude(batch);
        foreach (int atom in batch.AtomsWithin(source.DistanceBelow(floor / largest)))
        {
            if (source.Amplitude(atom, batch) * largest <= floor)
                continue;
            double distance = batch.Nearest[atom];
            foreach (int s in source.ShellsOfAtom[atom])
            {
                var reach = source.Reach[s];
                double bound = ShellReach.Lookup(reach.Bounds, distance);
                if (bound * source.Orbitals.LargestOfShell[s] * largest > floor)
                    candidates.Add(new(s, reach.PrimitivesBeyond(floor < 0 ? -1 : distance), bound));
            }
        }
    }

    private void Select<T>(double floor)
        where T : unmanaged, ISimd<T>
    {
        Array.Clear(amplitudes);
        var sizes = MemoryMarshal.Cast<double, T>(amplitudes.AsSpan());
        foreach (var shell in candidates)
        {
            var row = MemoryMarshal.Cast<double, T>(source.Orbitals.Largest.Row(shell.Index));
            var (first, end) = source.Orbitals.PanelsOfShell[shell.Index];
            for (int v = first / T.Count; v * T.Count < end; v++)
                sizes[v] = T.Max(sizes[v], row[v] * shell.Bound);
        }

        Panels.Clear();
        activeVectors.Clear();
        for (int p = 0; p < source.Orbitals.Panels.Length; p++)
        {
            if (amplitudes[p] * amplitudes[p] <= floor)
                continue;
            Panels.Add(p);
            if (activeVectors.Count == 0 || activeVectors[^1] != p / T.Count)
                activeVectors.Add(p / T.Count);
        }

        Shells.Clear();
        foreach (var shell in candidates)
        {
            var row = MemoryMarshal.Cast<double, T>(source.Orbitals.Largest.Row(shell.Index));
            T least = floor / shell.Bound;
            foreach (int v in CollectionsMarshal.AsSpan(activeVectors))
            {
                if (!T.AnyLess(least, row[v] * sizes[v]))
                    continue;
                Shells.Add(shell);
                break;
            }
        }
    }

    private void Pack(double floor)
    {
        int[] starts = source.Basis.Starts;
        var shells = CollectionsMarshal.AsSpan(Shells);
        int most = 0;
        foreach (var shell in shells)
            most += (starts[shell.Index + 1] - starts[shell.Index]) * Panels.Count;
        Coefficients.Reserve(most * MatrixTile.Rows);
        if (Functions.Length < most)
            Functions = new int[most + (most / 2)];
        Slabs.Clear();
        Products.Clear();
        Terms = 0;
        for (int first = 0, end = 0; first < shells.Length; first = end)
        {
            for (int size = 0; end < shells.Length && (size += starts[shells[end].Index + 1] - starts[shells[end].Index]) <= SlabFunctions;)
                end++;
            for (int slot = 0; slot < Panels.Count; slot++)
            {
                int terms = PackPanel(shells[first..end], Panels[slot], floor);
                if (terms > 0)
                    Products.Add(new(slot, Terms, terms));
                Terms += terms;
            }

            Slabs.Add(new(first, end, Products.Count));
        }
    }

    private int PackPanel(ReadOnlySpan<ActiveShell> shells, int panel, double floor)
    {
        double amplitude = amplitudes[panel];
        nint stride = source.Orbitals.Largest.RowStride;
        var to = Coefficients.As<Vector256<double>>() + Terms;
        int terms = 0, function = 0;
        fixed (double* from = source.Orbitals.Panels[panel].Coefficients, largest = &source.Orbitals.Largest[0, panel])
        fixed (int* functions = &Functions[Terms], starts = source.Basis.Starts)
        {
            foreach (ref readonly var shell in shells)
            {
                int start = starts[shell.Index], size = starts[shell.Index + 1] - start;
                if (shell.Bound * largest[shell.Index * stride] * amplitude > floor)
                {
                    for (int f = 0; f < size; f++, terms++)
                        (to[terms], functions[terms]) = (((Vector256<double>*)from)[start + f], function + f);
                }

                function += size;
            }
        }

        return terms;
    }
}
