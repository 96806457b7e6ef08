using System.Numerics.Tensors;
using PostG.Numerics;
using PostG.Orbitals;

namespace PostG.Formats;

/// <summary>
/// Rebuilds shells from the bare primitives of a wfn or wfx file. Primitives whose coefficients are proportional in every
/// orbital were one contraction, and Cartesian coefficients that lie in the span of the solid harmonics were pure functions.
/// </summary>
internal static class ShellRecovery
{
    // A wfn file gives eight digits.
    private const double Tolerance = 2e-7;

    /// <summary>Fills the file's shells, and turns its orbitals' coefficients from primitives' into shells'.</summary>
    public static void Apply(ParsedFile parsed, IReadOnlyList<int> centres, IReadOnlyList<int> types, IReadOnlyList<double> exponents, int threads)
    {
        double[][] orbitals = [.. parsed.Orbitals.Select(o => o.Coefficients).OfType<double[]>()];
        var families = Families(centres, types, exponents);
        var contractions = new List<Contraction>[families.Count];
        Workers.For(families.Count, (long)orbitals.Length * centres.Count > 50_000 ? threads : 1, f => contractions[f] = Contract(families[f], orbitals));

        Contraction[] all = [.. contractions.SelectMany(list => list)];
        parsed.Shells.AddRange(all.Select(c => c.Shell));
        parsed.Primitives = centres.Count;
        int size = parsed.Shells.Sum(s => s.Size), row = 0;
        for (int o = 0; o < parsed.Orbitals.Count; o++)
        {
            if (parsed.Orbitals[o].Coefficients is null)
                continue;
            var coefficients = new double[size];
            int at = 0;
            foreach (var contraction in all)
            {
                contraction.Coefficients.Row(row).CopyTo(coefficients.AsSpan(at));
                at += contraction.Coefficients.Columns;
            }

            orbitals[row++] = [];
            parsed.Orbitals[o] = parsed.Orbitals[o] with { Coefficients = coefficients };
        }
    }

    /// <summary>Primitive shells, grouped by centre and l. A repeated primitive belongs to another contraction, so it starts a new shell.</summary>
    private static List<List<PrimitiveShell>> Families(IReadOnlyList<int> centres, IReadOnlyList<int> types, IReadOnlyList<double> exponents)
    {
        var families = new SortedDictionary<int, List<PrimitiveShell>>();
        for (int p = 0; p < centres.Count; p++)
        {
            var powers = FunctionOrder.PrimitiveTypes[types[p] - 1];
            int key = (centres[p] * (Shell.HighestL + 1)) + powers.Degree;
            if (!families.TryGetValue(key, out var family))
                families[key] = family = [];
            double exponent = exponents[p];
            var shell = family.Count > Limits.PrimitivesPerShell ? null : family.Find(s => s.Exponent == exponent && s.Columns[powers.Index] < 0);
            if (shell is null)
                family.Add(shell = new(centres[p] - 1, powers.Degree, exponent, [.. Enumerable.Repeat(-1, Angular.CartesianCount(powers.Degree))]));
            shell.Columns[powers.Index] = p;
        }

        return [.. families.Values];
    }

    private static List<Contraction> Contract(List<PrimitiveShell> family, double[][] orbitals)
    {
        var groups = new List<(Matrix Pattern, List<double> Exponents, List<double> Ratios)>();
        foreach (var primitive in family)
        {
            var block = new Matrix(orbitals.Length, primitive.Columns.Length);
            for (int o = 0; o < orbitals.Length; o++)
            {
                for (int m = 0; m < block.Columns; m++)
                    block[o, m] = primitive.Columns[m] < 0 ? 0 : orbitals[o][primitive.Columns[m]];
            }

            double ratio = 1;
            int match = family.Count > Limits.PrimitivesPerShell ? -1 : groups.FindLastIndex(g => IsMultiple(block.Data, g.Pattern.Data, out ratio));
            if (match < 0)
                groups.Add((block, [], []));
            var group = groups[match < 0 ? ^1 : match];
            group.Exponents.Add(primitive.Exponent);
            group.Ratios.Add(match < 0 ? 1 : ratio);
        }

        return groups.ConvertAll(group =>
        {
            var pure = AsPure(family[0].L, group.Pattern);
            var shell = new Shell(family[0].Centre, family[0].L, pure is not null, [.. group.Exponents], [.. group.Ratios]);
            var coefficients = pure ?? group.Pattern;
            TensorPrimitives.Multiply(coefficients.Data, shell.Norm(), coefficients.Data);
            return new Contraction(shell.Normalised(), coefficients);
        });
    }

    private static bool IsMultiple(double[] values, double[] pattern, out double ratio)
    {
        double size = TensorPrimitives.Dot<double>(values, values), residual = 0, allowed = Tolerance * Tolerance * size;
        ratio = TensorPrimitives.Dot<double>(values, pattern) / TensorPrimitives.Dot<double>(pattern, pattern);
        for (int i = 0; i < values.Length && residual <= allowed; i++)
            residual += (values[i] - (ratio * pattern[i])) * (values[i] - (ratio * pattern[i]));
        return size > 0 && residual <= allowed;
    }

    private static Matrix? AsPure(int l, Matrix cartesian)
    {
        if (l < 2)
            return null;

        // Solid harmonics are orthogonal under the weight a! b! c! of xᵃyᵇzᶜ, which makes the projection a plain product.
        var harmonics = Angular.Polynomials(l, pure: true);
        var dual = new Matrix(harmonics.Rows, harmonics.Columns);
        double[] factorial = [1, 1, 2, 6, 24, 120];
        var weights = Array.ConvertAll(Angular.Monomials(l), p => factorial[p.X] * factorial[p.Y] * factorial[p.Z]);
        for (int f = 0; f < dual.Rows; f++)
        {
            TensorPrimitives.Multiply<double>(harmonics.Row(f), weights, dual.Row(f));
            TensorPrimitives.Divide(dual.Row(f), TensorPrimitives.Dot<double>(dual.Row(f), harmonics.Row(f)), dual.Row(f));
        }

        var pure = MatrixProduct.Of(cartesian, dual.Transposed);
        double residual = cartesian.Data.Length == 0 ? 0 : TensorPrimitives.Distance<double>(MatrixProduct.Of(pure, harmonics).Data, cartesian.Data);
        return residual <= Tolerance * TensorPrimitives.Norm<double>(cartesian.Data) ? pure : null;
    }

    /// <summary>One exponent's Cartesian primitives; Columns gives each one's place in the file, or −1.</summary>
    private sealed record PrimitiveShell(int Centre, int L, double Exponent, int[] Columns);

    private sealed record Contraction(Shell Shell, Matrix Coefficients);
}
