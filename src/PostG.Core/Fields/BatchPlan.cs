using System.Numerics;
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
    /// <summary>Two words hold a bit for each.</summary>
    public const int SlabFunctions = 128;

    // Batches at a nucleus have next to no volume, but each electron there carries far more energy.
    private const double LeastWeight = 3e-3;
    private readonly AlignedBuffer amplitudes = new(source.Orbitals.PaddedPanels);
    private readonly AlignedBuffer lowBits = new(source.Orbitals.PaddedPanels), highBits = new(source.Orbitals.PaddedPanels);
    private readonly SlabShell[] slabShells = new SlabShell[SlabFunctions];
    private readonly int[] slabFunctions = new int[SlabFunctions], scratch = new int[source.Orbitals.PaddedPanels];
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
        Pack<T>(floor);
    }

    private void FindCandidates(PointBatch batch, double floor)
    {
        candidates.Clear();
        double largest = source.Amplitude(batch);
        double[] coefficients = source.Orbitals.LargestOfShell;
        foreach (int atom in batch.AtomsWithin(source.DistanceBelow(floor / largest)))
        {
            foreach (ref readonly var shell in floor < 0 ? source.Atoms[atom].Whole : source.Atoms[atom].Beyond(batch.Nearest[atom]))
            {
                if (shell.Bound * coefficients[shell.Index] * largest > floor)
                    candidates.Add(shell);
            }
        }
    }

    private void Select<T>(double floor)
        where T : unmanaged, ISimd<T>
    {
        // A panel matters only where its square is above the floor, so only the blocks that can bring that about are read.
        var orbitals = source.Orbitals;
        double least = floor < 0 ? -1 : Math.Sqrt(floor);
        T* sizes = amplitudes.As<T>();
        amplitudes.Span.Clear();
        fixed (int* places = scratch)
        {
            foreach (ref readonly var shell in CollectionsMarshal.AsSpan(candidates))
            {
                if (shell.Bound * orbitals.LargestOfShell[shell.Index] <= least)
                    continue;
                T* row = (T*)orbitals.Largest(shell.Index);
                int lines = Places.Between(orbitals.LargestOfLine(shell.Index), orbitals.Lines, least / shell.Bound, double.MaxValue, places);
                for (int i = 0, perLine = Simd.MaxCount / T.Count; i < lines; i++)
                {
                    for (int v = places[i] * perLine, end = v + perLine; v < end; v++)
                        sizes[v] = T.Max(sizes[v], row[v] * shell.Bound);
                }
            }

            Panels.Clear();
            Panels.AddRange(scratch.AsSpan(0, Places.Between(amplitudes.Pointer, orbitals.Panels.Length, least, double.MaxValue, places)));
        }

        activeVectors.Clear();
        foreach (int panel in CollectionsMarshal.AsSpan(Panels))
        {
            if (activeVectors.Count == 0 || activeVectors[^1] != panel / T.Count)
                activeVectors.Add(panel / T.Count);
        }

        foreach (int v in CollectionsMarshal.AsSpan(activeVectors))
            sizes[v] = T.IfLess(least, sizes[v], sizes[v], 0.0);
        Shells.Clear();
        var active = CollectionsMarshal.AsSpan(activeVectors);
        foreach (ref readonly var shell in CollectionsMarshal.AsSpan(candidates))
        {
            T* row = (T*)orbitals.Largest(shell.Index);
            T most = -1.0;
            foreach (int v in active)
                most = T.Max(most, row[v] * sizes[v]);
            if (T.AnyLess(floor, most * shell.Bound))
                Shells.Add(shell);
        }
    }

    private void Pack<T>(double floor)
        where T : unmanaged, ISimd<T>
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
        for (int first = 0, end; first < shells.Length; first = end)
        {
            end = first + FillSlab(shells[first..], floor);
            MarkTerms<T>(end - first);
            for (int slot = 0; slot < Panels.Count; slot++)
            {
                int terms = PackPanel(Panels[slot]);
                if (terms > 0)
                    Products.Add(new(slot, Terms, terms));
                Terms += terms;
            }

            Slabs.Add(new(first, end, Products.Count));
        }
    }

    /// <summary>Takes as many shells as fit a slab, and returns their number.</summary>
    private int FillSlab(ReadOnlySpan<ActiveShell> shells, double floor)
    {
        int[] starts = source.Basis.Starts;
        int count = 0, filled = 0;
        foreach (ref readonly var shell in shells)
        {
            int start = starts[shell.Index], size = starts[shell.Index + 1] - start;
            if (filled + size > SlabFunctions)
                break;
            var bits = (UInt128)((1UL << size) - 1) << filled;
            slabShells[count++] = new((nint)source.Orbitals.Largest(shell.Index), floor / shell.Bound,
                BitConverter.UInt64BitsToDouble((ulong)bits), BitConverter.UInt64BitsToDouble((ulong)(bits >> 64)));
            for (int f = 0; f < size; f++)
                slabFunctions[filled++] = start + f;
        }

        return count;
    }

    /// <summary>Sets, for each panel, one bit for each of the slab's functions that matters to it.</summary>
    private void MarkTerms<T>(int shells)
        where T : unmanaged, ISimd<T>
    {
        foreach (int v in CollectionsMarshal.AsSpan(activeVectors))
        {
            T size = amplitudes.As<T>()[v], low = 0.0, high = 0.0;
            foreach (ref readonly var shell in slabShells.AsSpan(0, shells))
            {
                T change = ((T*)shell.Largest)[v] * size, least = shell.Least;
                (low, high) = (T.Or(low, T.IfLess(least, change, shell.LowBits, 0.0)), T.Or(high, T.IfLess(least, change, shell.HighBits, 0.0)));
            }

            (lowBits.As<T>()[v], highBits.As<T>()[v]) = (low, high);
        }
    }

    private int PackPanel(int panel)
    {
        var to = Coefficients.As<Vector256<double>>() + Terms;
        int terms = 0;
        fixed (double* from = source.Orbitals.Coefficients(panel))
        fixed (int* functions = Functions.AsSpan(Terms), places = slabFunctions)
        {
            for (int half = 0; half < 2; half++)
            {
                for (ulong bits = (half == 0 ? lowBits : highBits).As<ulong>()[panel]; bits != 0; bits &= bits - 1, terms++)
                {
                    int function = (64 * half) + BitOperations.TrailingZeroCount(bits);
                    (to[terms], functions[terms]) = (((Vector256<double>*)from)[places[function]], function);
                }
            }
        }

        return terms;
    }

    /// <summary>A shell's row of block norms, the least product with a panel's amplitude that matters, and its functions as bits.</summary>
    private readonly record struct SlabShell(nint Largest, double Least, double LowBits, double HighBits);
}
