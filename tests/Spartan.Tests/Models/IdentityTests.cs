using MathNet.Numerics;

namespace Spartan.Tests.Models;

public class IdentityTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Spartan_at_eta1_of_2_is_Matern(int dimension)
    {
        CovarianceModel spartan = SpartanModel.WithVariance(3, 2, 5, dimension: dimension),
            matern = new MaternModel(3, 5, 2 - dimension / 2.0, dimension);
        double[] lags = [0, 1e-7, 0.3, 5, 17, 90];
        Near.Equal(lags.Select(matern.Covariance), lags.Select(spartan.Covariance), 3e-14);
        Near.Equal(matern.Scale(0.3), spartan.Scale(0.3), relative: 1e-13);
    }

    [Theory]
    [InlineData(2, -1.5)]
    [InlineData(3, 2)]
    [InlineData(4, 0)]
    [InlineData(7, 15)]
    public void Bessel_Lommel_is_the_papers_Lommel_form_away_from_the_origin(int d, double eta1)
    {
        const double Eta0 = 0.3,
            Xi = 2,
            Cutoff = 0.7,
            ScaledCutoff = Xi * Cutoff;
        double nu = d / 2.0 - 1,
            g0 = Math.Pow(Cutoff, d) / (Math.Pow(2 * Math.PI, d / 2.0) * Eta0 * Math.Pow(Xi, d));
        var model = new BesselLommelModel(Eta0, eta1, Xi, Cutoff, d);
        foreach (double z in (double[])[3, 7.5, 20, 61, 400])
        {
            double q = 1 / (z * z),
                j = SpecialFunctions.BesselJ(nu, z),
                below = SpecialFunctions.BesselJ(nu - 1, z);
            // The Lommel functions S(ν+2l, ν−1) and S(ν+2l+1, ν), without their leading powers of z.
            double[] even = [1, 1 - 4 * nu * q, 1 - 8 * (1 + nu) * q + 32 * nu * (1 + nu) * q * q];
            double[] odd = [1, 1 - 4 * (1 + nu) * q, 1 - 8 * (nu + 2) * q + 32 * (nu + 1) * (nu + 2) * q * q];
            double[] g = [g0, eta1 * ScaledCutoff * ScaledCutoff * g0, Math.Pow(ScaledCutoff, 4) * g0];
            double lommel = Enumerable
                .Range(0, 3)
                .Sum(l => g[l] * ((2 * nu + 2 * l) * j * even[l] / z - below * odd[l]) / Math.Pow(z, nu + 1));
            Near.Equal(lommel, model.Covariance(z / Cutoff), 1e-12 * model.Variance);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_spherical_spectrum_is_the_transform_of_its_covariance(int d)
    {
        var model = new SphericalModel(2, 3, d);
        double[] wavenumbers = [0, 0.01, 1, 4, 13.2, 13.4, 50, 300],
            densities = new double[wavenumbers.Length];
        model.SpectralDensity(wavenumbers, densities);
        double Kernel(double r, double k) =>
            d == 1 ? 2 * Math.Cos(k * r)
            : d == 2 ? 2 * Math.PI * r * SpecialFunctions.BesselJ(0, k * r)
            : 4 * Math.PI * r * r * Trig.Sinc(k * r / Math.PI);
        Near.Equal(wavenumbers.Select(k => Integral(r => (2 - r + r * r * r / 27) * Kernel(r, k), 3, 300)), densities, 1e-15, 1e-10);
    }

    [Theory]
    [InlineData(1, 0.1)]
    [InlineData(2, 0.3)]
    [InlineData(3, 0.2)]
    public void The_spherical_scale_is_its_definition(int d, double alpha)
    {
        const double Far = 4000;
        var model = new SphericalModel(1, 1, d);
        double Weighted(double k) => Math.Pow(k, 2 * alpha) * Density(model, k);
        double sphere = d == 1 ? 2 : 2 * (d - 1) * Math.PI,
            tail =
                1.5
                * (
                    d == 1 ? 2
                    : d == 2 ? 2 * Math.PI
                    : 8 * Math.PI
                )
                * Math.Pow(Far, 2 * alpha - 1)
                / (1 - 2 * alpha);
        double moment = sphere * (Integral(t => 2 * t * Math.Pow(t * t, d - 1) * Weighted(t * t), Math.Sqrt(Far), 2000) + tail);
        double peak = Enumerable.Range(0, 6000).Max(i => Weighted(i / 1000.0));
        Near.Equal(Math.Pow(peak / moment, 1.0 / d), model.Scale(alpha), relative: 1e-5);
    }

    [Fact]
    public void The_scale_of_a_sum_is_its_definition()
    {
        var sum = new SumModel([new GaussianModel(1, 4), BesselLommelModel.WithVariance(3, -1, 2, 0.9)], nugget: 5);
        foreach (double alpha in (double[])[0, 0.4, 1])
        {
            double Weighted(double k) => Math.Pow(k, 2 * alpha) * Density(sum, k);
            double peak = Enumerable.Range(0, 9001).Max(i => Weighted(0.9 * i / 9000));
            Near.Equal(Math.Sqrt(peak / Integral(k => 2 * Math.PI * k * Weighted(k), 9, 1000)), sum.Scale(alpha), relative: 1e-6);
        }

        Near.Equal(Math.Sqrt(Density(sum, 0) / 4), sum.IntegralRange, relative: 1e-14);
    }

    [Theory]
    [InlineData(1, -1.9, 3)]
    [InlineData(2, -1.5, 0.4)]
    [InlineData(2, 1e4, 2)]
    [InlineData(3, 2, 30)]
    public void A_cutoff_at_long_lags_is_the_plain_integral(int d, double eta1, double cutoff)
    {
        var model = SpartanModel.WithVariance(1, eta1, 1, cutoff, d);
        double Transform(double h) =>
            Integral(
                u =>
                    Math.Pow(u, d - 1)
                    / (1 + eta1 * u * u + Math.Pow(u, 4))
                    * (
                        d == 1 ? Math.Cos(u * h)
                        : d == 2 ? SpecialFunctions.BesselJ(0, u * h)
                        : Trig.Sinc(u * h / Math.PI)
                    ),
                cutoff,
                1500
            );
        foreach (double z in (double[])[35, 45, 130, 900, 5000])
            Near.Equal(Transform(z / cutoff) / Transform(0), model.Covariance(z / cutoff), 1e-12, context: $"{z}");
    }

    private static double Density(CovarianceModel model, double wavenumber)
    {
        model.SpectralDensity([wavenumber], new Span<double>(ref wavenumber));
        return wavenumber;
    }

    private static double Integral(Func<double, double> function, double to, int panels) =>
        Enumerable.Range(0, panels).Sum(i => GaussLegendre.OfOrder(16).Integrate(function, to * i / panels, to * (i + 1) / panels));
}
