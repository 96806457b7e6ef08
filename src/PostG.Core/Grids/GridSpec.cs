using System.Globalization;
using PostG.Atoms;

namespace PostG.Grids;

/// <summary>The size of each atom's grid. All use the radii r = Z^(−1/3) q/(1 − q) at q = k/(n + 1), and Lebedev spheres.</summary>
public sealed class GridSpec
{
    private const int MostRadial = 2000;
    private readonly int[] radialByPeriod;
    private readonly Func<int, double, int> angular;

    private GridSpec(string name, int[] radialByPeriod, Func<int, double, int> angular) => (Name, this.radialByPeriod, this.angular) = (name, radialByPeriod, angular);

    /// <summary>The default: pruned, and good to 1e-4 hartree in DH23's columns for small molecules.</summary>
    public static GridSpec Standard { get; } = Tune("standard", "60,90,130,170,200;0.15:26,0.4:50,0.8:110,1.3:194,5:302,7:194,999:110");

    /// <summary>Pruned, and good to 2e-5 hartree.</summary>
    public static GridSpec Fine { get; } = Tune("fine", "200,250,300,350,400;0.15:50,0.4:194,0.8:434,8:770,999:302");

    /// <summary>The grid of the DH23 paper.</summary>
    public static GridSpec Paper { get; } = new("paper", [80, 120, 160, 200, 240], (_, _) => 302);

    /// <summary>The grid of the Fortran postg.</summary>
    public static GridSpec Postg { get; } = new("postg", [40, 60, 80, 100, 120, 140, 160], (_, _) => 194);

    /// <summary>The name that <see cref="Parse"/> takes.</summary>
    public string Name { get; }

    /// <summary>For the double integral of VV10, whose kernel is smooth.</summary>
    internal static GridSpec Nonlocal { get; } = Tune("nonlocal", "35,45,55,65,75;0.3:14,0.8:50,1.3:110,6:194,999:50");

    private static GridSpec Tune(string name, string text)
    {
        var parts = (Environment.GetEnvironmentVariable("G_" + name) ?? text).Split(';');
        var zones = parts[1].Split(',').Select(z => z.Split(':').Select(EmbeddedTable.Number).ToArray()).ToArray();
        var hz = parts[^1].Split(',').Select(z => z.Split(':').Select(EmbeddedTable.Number).ToArray()).ToArray();
        return new(name, [.. parts[0].Split(',').Select(x => (int)EmbeddedTable.Number(x))], (z, r) => (int)(z <= 1 ? hz : zones).First(x => r < x[0])[1]);
    }

    /// <summary>standard, fine, paper, postg, or RADIALxANGULAR such as 120x302.</summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static GridSpec Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        string name = text.Trim().ToLowerInvariant();
        if (Array.Find([Standard, Fine, Paper, Postg], grid => grid.Name == name) is { } named)
            return named;
        if (name.Split('x') is not [var first, var second]
            || !int.TryParse(first, CultureInfo.InvariantCulture, out int radial) || !int.TryParse(second, CultureInfo.InvariantCulture, out int points))
        {
            throw new FormatException($"'{text}' is not standard, fine, paper, postg or RADIALxANGULAR");
        }

        if (radial is < 2 or > MostRadial || !LebedevRule.Sizes.Contains(points))
            throw new FormatException($"'{text}' needs 2 to {MostRadial} radial points, and one of {string.Join(", ", LebedevRule.Sizes)} angular points");
        return new($"{radial}x{points}", [radial], (_, _) => points);
    }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    internal int RadialPoints(int z) => radialByPeriod[Math.Min(Elements.Period(z), radialByPeriod.Length) - 1];

    /// <summary>Points on the sphere of radius r bohr.</summary>
    internal int AngularPoints(int z, double r) => angular(z, r);
}
