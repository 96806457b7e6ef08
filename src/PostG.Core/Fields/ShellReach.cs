using PostG.Orbitals;

namespace PostG.Fields;

/// <summary>How large a shell can be beyond a given distance from its centre, and which of its primitives count there.</summary>
internal sealed class ShellReach
{
    public const double BinsPerBohr = 5;
    private const double Vanished = 1e-13, PrimitiveFloor = 1e-10, FarthestTabulated = 400;
    private readonly double[] primitiveReach;

    public ShellReach(Shell shell)
    {
        double[] exponents = [.. shell.Exponents], coefficients = [.. shell.Coefficients];
        Array.Sort(exponents, coefficients);
        Primitives = new double[2 * exponents.Length];
        primitiveReach = new double[exponents.Length];
        var bounds = new List<double>();
        for (int k = 0; k < exponents.Length; k++)
        {
            (Primitives[2 * k], Primitives[(2 * k) + 1]) = (-exponents[k], coefficients[k]);
            double alpha = exponents[k], peak = Math.Sqrt(shell.L / (2 * alpha)), size = double.MaxValue;
            for (int bin = 0; size > Vanished && bin < FarthestTabulated * BinsPerBohr; bin++)
            {
                double r = Math.Max(bin / BinsPerBohr, peak);

                // The last factor allows for the gradient.
                size = Math.Abs(coefficients[k]) * Math.Exp(-alpha * r * r) * (1 + (alpha * r));
                for (int l = 0; l < shell.L; l++)
                    size *= r;
                if (bin == bounds.Count)
                    bounds.Add(0);
                bounds[bin] += size;
                if (size * (1 + (4 * alpha * r)) > PrimitiveFloor)
                    primitiveReach[k] = r + (1 / BinsPerBohr);
            }
        }

        Bounds = [.. bounds];
    }

    /// <summary>Pairs of −α and c, the most diffuse first.</summary>
    public double[] Primitives { get; }

    /// <summary>The bound at each multiple of 1/<see cref="BinsPerBohr"/>; zero past the end.</summary>
    public double[] Bounds { get; }

    public static double Lookup(double[] bounds, double distance) => distance * BinsPerBohr < bounds.Length ? bounds[(int)(distance * BinsPerBohr)] : 0;

    public int PrimitivesBeyond(double distance)
    {
        int count = primitiveReach.Length;
        while (count > 1 && primitiveReach[count - 1] < distance)
            count--;
        return count;
    }
}
