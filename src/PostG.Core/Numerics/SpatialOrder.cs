namespace PostG.Numerics;

/// <summary>Orders points by repeated bisection, so that each run of a given length is compact in space.</summary>
internal static class SpatialOrder
{
    public static int[] Of(Point3[] points, int run)
    {
        var order = new int[points.Length];
        for (int i = 0; i < order.Length; i++)
            order[i] = i;
        Bisect(points, order, new double[order.Length], run);
        return order;
    }

    private static void Bisect(Point3[] points, Span<int> order, Span<double> keys, int run)
    {
        if (order.Length <= run)
            return;
        Point3 sum = default, squares = default;
        foreach (int i in order)
        {
            var p = points[i];
            sum += p;
            squares += new Point3(p.X * p.X, p.Y * p.Y, p.Z * p.Z);
        }

        var spread = squares - (1.0 / order.Length * new Point3(sum.X * sum.X, sum.Y * sum.Y, sum.Z * sum.Z));
        int axis = spread.X >= spread.Y && spread.X >= spread.Z ? 0 : spread.Y >= spread.Z ? 1 : 2;
        for (int i = 0; i < order.Length; i++)
            keys[i] = points[order[i]][axis];
        keys.Sort(order);
        int half = (order.Length + run - 1) / run / 2 * run;
        Bisect(points, order[..half], keys[..half], run);
        Bisect(points, order[half..], keys[half..], run);
    }
}
