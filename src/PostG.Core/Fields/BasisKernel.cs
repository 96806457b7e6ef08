using System.Runtime.CompilerServices;
using PostG.Grids;
using PostG.Numerics;
using PostG.Orbitals;

namespace PostG.Fields;

/// <summary>
/// χ, ∇χ and ∇²χ at one vector of points. With χ = P R, R′ = (1/r) dR/dr and R″ likewise of R′:
/// ∇χ = R ∇P + P R′ r and ∇²χ = R ∇²P + P [(2l + 3) R′ + r² R″].
/// </summary>
internal sealed unsafe class BasisKernel<T>(FieldSource source)
    where T : unmanaged, ISimd<T>
{
    private const int Five = MatrixTile.Vectors;
    private readonly AlignedBuffer powers = new(Angular.CountBelow(Shell.HighestL + 1) * T.Count);
    private readonly AlignedBuffer angular = new(Angular.CartesianCount(Shell.HighestL) * Five * T.Count);

    /// <summary>Writes five vectors for each function of the shells.</summary>
    public void Evaluate(ReadOnlySpan<ActiveShell> shells, PointBatch batch, int vector, T* chi)
    {
        T x = 0.0, y = 0.0, z = 0.0, r2 = 0.0;
        int atom = -1, tabulated = 0;
        var all = source.Basis.Shells;
        foreach (ref readonly var active in shells)
        {
            var shell = all[active.Index];
            if (shell.Centre != atom)
            {
                ref readonly var centre = ref source.Basis.Centres[atom = shell.Centre];
                (x, y, z) = (batch.X.As<T>()[vector] - centre.X, batch.Y.As<T>()[vector] - centre.Y, batch.Z.As<T>()[vector] - centre.Z);
                (r2, tabulated) = (T.Fma(x, x, T.Fma(y, y, z * z)), 0);
            }

            T value = 0.0, first = 0.0, second = 0.0;
            ref double primitive = ref System.Runtime.InteropServices.MemoryMarshal.GetArrayDataReference(source.Reach[active.Index].Primitives);
            for (int k = active.Primitives; k > 0; k--, primitive = ref Unsafe.Add(ref primitive, 2))
            {
                T exponent = primitive, term = SimdMath.Exp(r2 * exponent) * Unsafe.Add(ref primitive, 1), slope = term * exponent;
                (value, first, second) = (value + term, first + slope, T.Fma(slope, exponent, second));
            }

            first += first;
            T laplacian = T.Fma(second * 4.0, r2, first * (double)((2 * shell.L) + 3)), gx = first * x, gy = first * y, gz = first * z;
            if (shell.L == 0)
            {
                Store(chi, value, gx, gy, gz, laplacian);
                chi += Five;
            }
            else if (shell.L == 1)
            {
                Store(chi, x * value, T.Fma(x, gx, value), x * gy, x * gz, x * laplacian);
                Store(chi + Five, y * value, y * gx, T.Fma(y, gy, value), y * gz, y * laplacian);
                Store(chi + (2 * Five), z * value, z * gx, z * gy, T.Fma(z, gz, value), z * laplacian);
                chi += 3 * Five;
            }
            else
            {
                int size = shell.Size, kind = shell.IsPure ? -shell.L : shell.L;
                T* p = angular.As<T>();
                if (kind != tabulated)
                    Tabulate(shell, x, y, z);
                tabulated = kind;
                for (T* end = chi + (size * Five); chi < end; chi += Five, p += Five)
                    Store(chi, p[0] * value, T.Fma(p[0], gx, p[1] * value), T.Fma(p[0], gy, p[2] * value), T.Fma(p[0], gz, p[3] * value), T.Fma(p[0], laplacian, p[4] * value));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(T* to, T value, T x, T y, T z, T laplacian) => (to[0], to[1], to[2], to[3], to[4]) = (value, x, y, z, laplacian);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Tabulate(Shell shell, T x, T y, T z)
    {
        T* p = angular.As<T>();
        if (shell is { L: 2, IsPure: true })
        {
            // The commonest case, written out.
            const double Root3 = 1.7320508075688772;
            T sx = x * Root3, sy = y * Root3, sz = z * Root3;
            Store(p, T.Fma(z, z, T.Fma(x, x, y * y) * -0.5), -x, -y, z + z, 0.0);
            Store(p + Five, sx * z, sz, 0.0, sx, 0.0);
            Store(p + (2 * Five), sy * z, 0.0, sz, sy, 0.0);
            Store(p + (3 * Five), ((sx * x) - (sy * y)) * 0.5, sx, -sy, 0.0, 0.0);
            Store(p + (4 * Five), sx * y, sy, sx, 0.0, 0.0);
            return;
        }

        T* monomials = powers.As<T>();
        (monomials[0], monomials[1], monomials[2], monomials[3]) = (1.0, x, y, z);
        AngularTable.Of(shell).Evaluate(monomials, p);
    }
}
