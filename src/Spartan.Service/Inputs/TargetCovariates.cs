using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Inputs;

/// <summary>Gives the places of a map their covariates from a raster, and masks those where it has none.</summary>
internal static class TargetCovariates
{
    /// <summary>An area is never masked: the part of it that has no covariates is left out of its mean.</summary>
    public static Places FromRaster(Places places, CovariateRaster raster, Data? data, Request request)
    {
        Work work = request.Work;
        DriftTerms terms = data?.Drift ?? DriftTerms.None;
        CovariateSurface surface = SurfaceOf(raster, terms, places.Crs, request);
        Grid? cells = Reprojections.Between(places.Crs, raster.Crs, raster.Path) is null ? raster.Grid : null;
        if (places.Areas is not null)
            return places with { Surface = (surface, cells) };

        bool variesWithinCells = terms.Count > 0 && places.Locations != raster.Grid;
        places = FromSurface(places, surface, data?.Samples, work).RequireSomeUnmasked(raster.Path);
        return places with { Surface = variesWithinCells ? (surface, cells) : null };
    }

    /// <summary>The raster's covariates at places in some system, with a warning if it has a category that no datum has.</summary>
    public static CovariateSurface SurfaceOf(CovariateRaster raster, DriftTerms terms, Crs? placesCrs, Request request)
    {
        CovariateSurface surface = raster.Surface(terms, placesCrs);
        if (raster.FirstUnknownCategory(terms) is var (band, category))
        {
            request.Warnings.Add(
                $"{UserText.Quote(band)} has a category that no datum has, such as {category}. Its cells are off the map, as their mean is unknown."
            );
        }

        return surface;
    }

    /// <summary>A masked place gets the first sample's covariates, which are finite and are a category that exists.</summary>
    public static Places FromSurface(Places places, CovariateSurface surface, Samples? samples, Work work)
    {
        int count = places.Locations.Count;
        bool[] isMasked = work.Allocate<bool>(count, "The mask");
        double[][] drift = [.. Enumerable.Range(0, samples?.Drift.Count ?? 0).Select(_ => work.Allocate<double>(count, "The covariates"))];
        double[] point = new double[places.Locations.Dimension],
            covariates = new double[drift.Length];
        for (int i = 0; i < count; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            places.Locations.GetPoint(i, point);
            isMasked[i] = !surface(point, covariates);
            for (int term = 0; term < drift.Length; term++)
                drift[term][i] = isMasked[i] ? samples!.Drift[term][0] : covariates[term];
        }

        return places with
        {
            Drift = drift,
            IsMasked = isMasked,
        };
    }
}
