using PostG.Numerics;

namespace PostG.Orbitals;

/// <summary>The overlap (or kinetic-energy) matrix of a basis, held as its non-zero blocks so that it grows linearly with a large system.</summary>
internal sealed class OverlapMatrix
{
    private const int BlockFunctions = 104;
    private readonly ShellBlock[] blocks;

    // lower[i][j] for j ≤ i; a default matrix stands for zeros.
    private readonly Matrix[][] lower;
    private readonly int threads;

    public OverlapMatrix(Basis basis, int threads, bool kinetic = false)
    {
        (Basis, this.threads, blocks) = (basis, threads, basis.Blocks(BlockFunctions));
        lower = new Matrix[blocks.Length][];
        var widths = Array.ConvertAll(basis.Shells, s => 1 / s.Exponents.Min());
        Workers.For(blocks.Length, threads, () =>
        {
            var integrals = new ShellOverlap(basis);
            return item =>
            {
                int i = blocks.Length - 1 - item;
                lower[i] = new Matrix[i + 1];
                for (int j = 0; j <= i; j++)
                    lower[i][j] = Block(integrals, blocks[i], blocks[j], widths, kinetic);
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
                    MatrixProduct.Add(
                        result.ColumnRange(blocks[j].Start, blocks[j].Size), orbitals.ColumnRange(blocks[i].Start, blocks[i].Size), block);
            }
        });
        return result;
    }

    /// <summary>⟨ψᵢ|ψⱼ⟩ for orbitals in the rows of a matrix.</summary>
    public Matrix Between(Matrix orbitals)
    {
        // The lower triangle of S, with half its diagonal blocks, gives X; the answer is X + Xᵀ.
        const int Share = 256;
        var result = new Matrix(orbitals.Rows, orbitals.Rows);
        Workers.For((orbitals.Rows + Share - 1) / Share, threads, () =>
        {
            var strip = new double[Math.Min(Share, orbitals.Rows) * blocks.Max(b => b.Size)];
            return part =>
            {
                var rows = orbitals.RowRange(part * Share, Math.Min(Share, orbitals.Rows - (part * Share)));
                for (int j = 0; j < blocks.Length; j++)
                {
                    var projected = new Matrix(strip, rows.Rows, blocks[j].Size);
                    projected.Clear();
                    for (int i = j; i < blocks.Length; i++)
                    {
                        if (lower[i][j].Data is not null)
                            MatrixProduct.Add(projected, rows.ColumnRange(blocks[i].Start, blocks[i].Size), lower[i][j], i == j ? 0.5 : 1);
                    }

                    MatrixProduct.Add(
                        result.RowRange(part * Share, rows.Rows), projected, orbitals.ColumnRange(blocks[j].Start, blocks[j].Size).Transposed);
                }
            };
        });
        for (int i = 0; i < result.Rows; i++)
        {
            for (int j = 0; j <= i; j++)
                result[i, j] = result[j, i] = result[i, j] + result[j, i];
        }

        return result;
    }

    private Matrix Block(ShellOverlap integrals, ShellBlock rows, ShellBlock columns, double[] widths, bool kinetic)
    {
        Matrix block = default;
        bool diagonal = rows == columns;
        for (int s = rows.FirstShell; s < rows.EndShell; s++)
        {
            for (int t = columns.FirstShell; t < (diagonal ? s + 1 : columns.EndShell); t++)
            {
                Shell a = Basis.Shells[s], b = Basis.Shells[t];
                if ((Basis.Centres[a.Centre] - Basis.Centres[b.Centre]).LengthSquared > ShellOverlap.Apart * (widths[s] + widths[t]))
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
