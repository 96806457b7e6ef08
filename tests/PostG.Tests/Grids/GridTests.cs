using PostG.Grids;
using PostG.Orbitals;

namespace PostG.Tests.Grids;

public class GridTests
{
    public static TheoryData<int> Sizes => [.. LebedevRule.Sizes];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void EachLebedevRuleIsExactToItsDegreeAndNoFurther(int size)
    {
        var rule = LebedevRule.Of(size);
        Assert.Equal(size, rule.Directions.Length);

        // The mean of the Legendre polynomial Pₗ(u·n) over the sphere is 0 for every l > 0 and every axis u.
        var random = new Random(size);
        double beyond = 0;
        for (int trial = 0; trial < 20; trial++)
        {
            Point3 axis = new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            var means = new double[rule.Degree + 2];
            foreach (var (n, weight) in rule.Directions.Zip(rule.Weights))
            {
                double x = ((axis.X * n.X) + (axis.Y * n.Y) + (axis.Z * n.Z)) / axis.Length, previous = 0, current = 1;
                for (int l = 0; l < means.Length; l++)
                    (means[l], previous, current) = (means[l] + (weight * current), current,
                        ((((2 * l) + 1) * x * current) - (l * previous)) / (l + 1));
            }

            Assert.Equal(1, means[0], 1e-14);
            Assert.All(means[1..^1], mean => Assert.Equal(0, mean, 1e-13));
            beyond = Math.Max(beyond, Math.Abs(means[^1]));
        }

        Assert.True(beyond > 1e-4);
    }

    [Theory]
    [InlineData("postg", 27160)]
    [InlineData("paper", 84560)]
    [InlineData("50x110", 16500)]
    public void NamedGridsHaveTheirSizes(string name, int points) =>
        Assert.Equal(points, new MolecularGrid(Samples.Read("water.wfx").Atoms, GridSpec.Parse(name), 1).Points);

    [Theory]
    [InlineData("coarse")]
    [InlineData("50x100")]
    [InlineData("0x194")]
    public void OtherGridsAreRefused(string name) => Assert.Throws<FormatException>(() => GridSpec.Parse(name));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AGaussianBetweenTheAtomsIntegratesToOne(bool screened)
    {
        Atom[] atoms = [.. Samples.Read("water_dimer.wfx").Atoms, new(0, new(0, 0, 3)), new(0, new(0, 0, 3))];
        var grid = new MolecularGrid(atoms, GridSpec.Fine, 1);
        var (batch, partition) = (new PointBatch(grid.Centres), new BeckePartition<Simd256>(grid, screened));
        double sum = 0;
        for (int index = 0; index < grid.Batches; index++)
        {
            int owner = grid.Load(index, batch);
            batch.Locate<Simd256>();
            partition.Apply(batch, owner);
            sum += Enumerable.Range(0, batch.Count).Sum(p => batch.Weight[p] * Math.Exp(-(batch[p] - new Point3(0.3, 2, -1)).LengthSquared));
        }

        Assert.Equal(1, sum / Math.Pow(Math.PI, 1.5), 1e-6);
    }
}
