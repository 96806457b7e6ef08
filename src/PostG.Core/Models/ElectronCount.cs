namespace PostG.Models;

/// <summary>The integrated spin densities, with which every run checks its grid.</summary>
internal sealed class ElectronCount : LocalTerm
{
    public override IReadOnlyList<string> Columns { get; } = ["n_alpha", "n_beta"];

    protected override void Add<T>(ModelBatch<T> batch, int vector, Span<T> sums)
    {
        sums[0] += batch.Weight(vector) * batch.Fields.Alpha[vector].Density;
        sums[1] += batch.Weight(vector) * batch.Fields.Beta[vector].Density;
    }
}
