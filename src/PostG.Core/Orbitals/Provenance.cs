namespace PostG.Orbitals;

/// <summary>What was read, and how.</summary>
public sealed record Provenance
{
    internal Provenance(string file, string format) => (File, Format) = (file, format);

    /// <summary>The file's name as given.</summary>
    public string File { get; }

    /// <summary>wfx, wfn, molden or fchk.</summary>
    public string Format { get; }

    /// <summary>The convention under which the orbitals are orthonormal.</summary>
    public string Dialect { get; internal init; } = "standard";

    /// <summary>Corrections that were applied and are certain.</summary>
    public IReadOnlyList<string> Fixes { get; internal init; } = [];

    /// <summary>Guesses and doubts. Show these to the user.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// The largest element of ⟨ψᵢ|ψⱼ⟩ − δᵢⱼ over the occupied orbitals. Where there are over 300 and all are shown to be under 1e-4,
    /// it is taken over the eight worst.
    /// </summary>
    public double OrthonormalityError { get; internal init; }

    /// <summary>Cartesian primitives, as a wfn file counts them.</summary>
    internal int Primitives { get; init; }

    /// <summary>Unoccupied orbitals in the file, kept or not.</summary>
    internal int Virtuals { get; init; }
}
