using PostG.Numerics;

namespace PostG.Orbitals;

/// <summary>The overlap (or kinetic-energy) matrix of a basis, held as its non-zero blocks so that it grows linearly with a large system.</summary>
internal sealed class OverlapMatrix
{
    private const int BlockFunctions = 72;
    private readonly ShellBlock[] blocks;

    // lower[i][j] for j ≤ i; a default matrix stands for zeros.
    private readonly Matrix[][] lower;
    private readonly int threads;

    public OverlapMatrix(Basis basis, int threads, bool kinetic = false)
    {
        (Basis, this.threads, blocks) = (basis, threads, basis.Blocks(BlockFunctions));
        lower = new Matrix[blocks.Length][];
        var reach = Array.ConvertAll(basis.Shells, s => Math.Sqrt(18 / s.Exponents.Min()));
        Workers.For(blocks.Length, threads, () =>
        {
            var integrals = new ShellOverlap(basis);
            return item =>
            {
                int i = blocks.Length - 1 - item;
                lower[i] = new Matrix[i + 1];
                for (int j = 0; j <= i; j++)
                    lower[i][j] = Block(integrals, blocks[i], blocks[j], reach, kinetic);
            };
        });
    }

    public Basis Basis { get; }

    /// <summary>C S for orbitals in the rows of C: each orbital's overlap with each basis function.</summary>
    public Matrix Apply(Matrix orbitals)
    {
        var result = new Matrix(orbitals.Rows, Basis.Size);
        Workers.For(blocks.Length, (double)orbitals.Rows * Basis.Size > 2e4 ? threads : 1, j =>
        {
            for (int i = 0; i < blocks.Length; i++)
            {
                var block = i >= j ? lower[i][j] : lower[j][i].Transposed;
                if (block.Data is not null)
                    MatrixProduct.Add(result.ColumnRange(blocks[j].Start, blocks[j].Size), orbitals.ColumnRange(blocks[i].Start, blocks[i].Size), block);
            }
        });
        return result;
    }

    /// <summary>⟨ψᵢ|ψⱼ⟩ for orbitals in the rows of a matrix.</summary>
    public Matrix Between(Matrix orbitals) => MatrixProduct.Of(Apply(orbitals), orbitals.Transposed, threads);

    private Matrix Block(ShellOverlap integrals, ShellBlock rows, ShellBlock columns, double[] reach, bool kinetic)
    {
        Matrix block = default;
        bool diagonal = rows == columns;
        for (int s = rows.FirstShell; s < rows.EndShell; s++)
        {
            for (int t = columns.FirstShell; t < (diagonal ? s + 1 : columns.EndShell); t++)
            {
                Shell a = Basis.Shells[s], b = Basis.Shells[t];
                double limit = 1.42 * (reach[s] + reach[t]);
                if ((Basis.Centres[a.Centre] - Basis.Centres[b.Centre]).LengthSquared > limit * limit)
                    continue;
                if (block.Data is null)
                    block = new Matrix(rows.Size, columns.Size);
                integrals.Fill(a, b, block.Slice(Basis.Starts[s] - rows.Start, a.Size, Basis.Starts[t] - columns.Start, b.Size), kinetic);
            }
        }

        for (int i = 0; diagonal && i < block.Rows; i++)
        {
            for (int j = 0; j < i; j++)
                block[j, i] = block[i, j];
        }

        return block;
    }
}
