using PostG.Numerics;

namespace PostG.Grids;

/// <summary>One element's points about the origin, ordered so that each run of <see cref="PointBatch.Capacity"/> is compact.</summary>
internal sealed class AtomicGrid
{
    public AtomicGrid(GridSpec spec, int z)
    {
        int radial = spec.RadialPoints(z);
        double scale = 1 / Math.Cbrt(z);
        var points = new List<Point3>();
        var weights = new List<double>();
        for (int k = 1; k <= radial; k++)
        {
            double q = k / (radial + 1.0), r = scale * q / (1 - q), shell = 4 * Math.PI * r * r * scale / ((1 - q) * (1 - q) * (radial + 1));
            var sphere = LebedevRule.Of(spec.AngularPoints(z, r));
            for (int i = 0; i < sphere.Weights.Length; i++)
            {
                points.Add(r * sphere.Directions[i]);
                weights.Add(shell * sphere.Weights[i]);
            }
        }

        // Outer spheres are far apart but matter little, so they are drawn in before the points are grouped.
        int[] order = SpatialOrder.Of([.. points.ConvertAll(p => 1 / Math.Sqrt(1 + (p.Length / 4)) * p)], PointBatch.Capacity);
        Points = Array.ConvertAll(order, i => points[i]);
        Weights = Array.ConvertAll(order, i => weights[i]);
    }

    public Point3[] Points { get; }

    public double[] Weights { get; }

    public int Batches => (Points.Length + PointBatch.Capacity - 1) / PointBatch.Capacity;
}
