using MathNet.Numerics.LinearAlgebra;

namespace PostG.Fitting;

/// <summary>
/// The exact minimum of Σ|b − Ax|, a linear programme, by the simplex method in the form of Barrodale and Roberts. At a vertex
/// as many residuals vanish as there are unknowns; each step frees one of them and slides to the lowest point along that edge.
/// </summary>
internal static class LeastAbsolute
{
    /// <summary>A must have full column rank, and is best orthonormal.</summary>
    public static Vector<double> Solve(Matrix<double> a, Vector<double> b)
    {
        // Exact ties, as in repeated reactions or a perfect fit, would let the steps cycle; a fixed, tiny shift breaks them.
        var random = new Random(1);
        double size = Math.Max(b.L1Norm() / b.Count, 1e-100);
        var shifted = b.Map(value => value + (1e-9 * size * (random.NextDouble() - 0.5)), Zeros.Include);
        int[] vertex = IndependentRows(a);
        for (int step = 0; step < 100 * (a.RowCount + a.ColumnCount); step++)
        {
            var inverse = Matrix<double>.Build.DenseOfRowVectors(vertex.Select(a.Row)).Inverse();
            Vector<double> Through(Vector<double> targets) => inverse * Vector<double>.Build.Dense(vertex.Length, k => targets[vertex[k]]);
            var residuals = shifted - (a * Through(shifted));
            foreach (int row in vertex)
                residuals[row] = 0;

            // The dual variables; the vertex is optimal once all lie within ±1.
            var duals = inverse.TransposeThisAndMultiply(a.TransposeThisAndMultiply(residuals.PointwiseSign()));
            int leaving = duals.AbsoluteMaximumIndex();
            if (Math.Abs(duals[leaving]) <= 1 + 1e-9)
                return Through(b);
            var rates = a * (Math.Sign(duals[leaving]) * inverse.Column(leaving));
            double slope = 1 - Math.Abs(duals[leaving]);
            vertex[leaving] = Enumerable.Range(0, a.RowCount).Where(i => residuals[i] * rates[i] > 0).OrderBy(i => residuals[i] / rates[i])
                .First(i => (slope += 2 * Math.Abs(rates[i])) >= 0);
        }

        throw new InputException("the least-absolute fit does not converge; the columns are too nearly dependent");
    }

    private static int[] IndependentRows(Matrix<double> a)
    {
        var left = a.Clone();
        var rows = new int[a.ColumnCount];
        for (int k = 0; k < rows.Length; k++)
        {
            var direction = left.Row(rows[k] = left.RowNorms(2).MaximumIndex()).Normalize(2);
            left -= (left * direction).OuterProduct(direction);
        }

        return rows;
    }
}
