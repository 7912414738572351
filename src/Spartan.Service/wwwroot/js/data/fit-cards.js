// The cards about the model: the ranking, and the variogram with the cross-validation.
import { ServiceError, withFields } from '../api.js';
import { markCurrent, showFigures } from '../cards.js';
import { createChart } from '../chart.js';
import { byId } from '../dom.js';
import { lagCurves } from '../model-curves.js';
import { flatModel, hasStructure } from '../models.js';
import { showRanking } from './ranking-table.js';

const NO_STRUCTURE = 'The model is pure noise: nearby sites are no more alike than distant ones, so the map shows only the mean.';

// The model's curve ends at this many times the longest lag, just beyond the last bin.
const CURVE_REACH = 1.04;

/** Where the table has the covariates too, these cards' requests leave the raster unread. The map still reads it, so that is no fault. */
const relevant = warnings => warnings.filter(warning => warning !== 'raster has no effect on this request.');

/** A rank, from 1, is the user's choice among the models of one fit. */
export function createFitCards({ lastAnswers, onChoose, onExplore }) {
  const variogramCard = byId('variogram'), rankingCard = byId('ranking'), rankingTable = rankingCard.querySelector('table');
  const drawVariogram = createChart(variogramCard, { xLabel: 'lag' }), exploreButton = byId('explore-model');
  let rank = 1, shownFit = null;

  /** Answers with the chosen model, as its `json` and as the `fields` of a query. */
  async function fit(job, table, options) {
    job.announce(options.type ? `Fitting the ${options.type} model…` : 'Fitting and ranking the usual families…');
    const request = withFields({ route: 'fit', ...table }, options), answer = await lastAnswers.ask(job, request);
    const { candidates, warnings } = answer;
    if (answer !== shownFit) {
      // A link's rank holds for the first fit.
      if (shownFit || !candidates[rank - 1]) rank = 1;
      shownFit = answer;
      showRanking(rankingTable, answer, rank, chosen => {
        rank = chosen;
        onChoose();
      });
    }
    const { model: json, warnings: ownWarnings } = candidates[rank - 1], isPlanar = (json.dimension ?? 2) === 2;
    job.warn([...relevant(warnings).filter(warning => !candidates[0].warnings.includes(warning)), ...ownWarnings]);
    if (!hasStructure(json)) job.warn([NO_STRUCTURE]);
    markCurrent(rankingCard, () => request);
    exploreButton.disabled = !hasStructure(json) || !isPlanar;
    exploreButton.onclick = () => onExplore(flatModel(json));
    return { json, fields: { ...flatModel(json), dimension: isPlanar ? '' : json.dimension } };
  }

  async function showVariogram(job, table, model) {
    const request = withFields({ route: 'variogram', ...table }, { dimension: model.dimension });
    const { lags, values, warnings } = await lastAnswers.ask(job, request);
    const { curves = [] } = lags.length > 0 ? await lagCurves(job.ask, model, 'semivariogram', CURVE_REACH * lags.at(-1)) : {};
    drawVariogram([{ label: 'data', x: lags, y: values, style: 'dots' }, ...curves]);
    markCurrent(variogramCard, () => request);
    job.warn(relevant(warnings));
  }

  /** A map stands even where its cross-validation cannot be computed. */
  async function crossValidate(job, kriging) {
    job.announce('Cross-validating…');
    byId('validation').replaceChildren();
    try {
      const { rmse, baselineRmse, meanSquaredZ, warnings } = await lastAnswers.ask(job, { route: 'cross-validation', ...kriging });
      showFigures(byId('validation'), { 'Leave-one-out RMSE': rmse, 'RMSE of the mean': baselineRmse, 'Mean z²': meanSquaredZ });
      job.warn(relevant(warnings));
    } catch (failure) {
      if (!(failure instanceof ServiceError && [413, 422].includes(failure.status))) throw failure;
      job.warn([`The model could not be cross-validated. ${failure.message}`]);
    }
  }

  return {
    fit,
    showVariogram,
    crossValidate,
    rank: () => rank,
    reset(firstRank = 1) {
      [rank, shownFit] = [firstRank, null];
      rankingTable.replaceChildren();
      byId('validation').replaceChildren();
      drawVariogram([{ label: 'data', x: [], y: [], style: 'dots' }]);
    },
  };
}
