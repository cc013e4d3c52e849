import { cashIn } from '../../../core/basics/currency';
import { counted } from '../../../core/basics/text';
import { portfolioRisk } from '../../../core/library/portfolio-risk';
import { sum } from '../../../core/math/arrays';
import { straddleName, strikeName } from '../../../core/vols/schema';
import { loadPortfolio, reportFailure, type PricingOptions } from '../io/portfolio';
import { print, printJson, printTable } from '../io/terminal';

export function risk(file: string, options: PricingOptions): void {
  const portfolio = loadPortfolio(file, options);
  const { result, lackingAt } = portfolioRisk(portfolio);
  const { curves, surfaces, totals, warnings, lacking } = result;
  lacking.forEach((row, n) => reportFailure(row, lackingAt[n]));
  if (options.json) return printJson(result);
  const { indices } = portfolio.market;

  printTable(
    ['Currency', 'Value', 'Delta/bp', 'Gamma/bp', 'Theta/day', 'Carry/day'],
    totals.map((row) => [
      row.currency,
      ...[row.pv, row.deltaPerBp, row.gammaPerBp, row.thetaPerDay].map(cashIn(row.currency)),
      row.carryPerDay === null ? 'none' : cashIn(row.currency)(row.carryPerDay),
    ]),
  );
  if (lacking.length > 0) print(`Every figure lacks ${counted(lacking.length, 'trade')} that cannot be priced.`);
  for (const { code, text } of warnings) if (code !== 'trades-omitted') print(text);
  for (const { index, labels, deltaPerBp } of curves.filter(({ delta }) => delta.some(Boolean))) {
    const cash = cashIn(indices.currencyOf(index));
    print('');
    printTable(
      [`${index} curve`, 'Delta/bp'],
      [...labels.map((label, row) => [label, cash(deltaPerBp[row])]), ['Total', cash(sum(deltaPerBp))]],
    );
  }
  surfaces.forEach(({ index, vega, atm, straddles }, part) => {
    const surface = portfolio.market.data.surfaces[part];
    const { tenors, strikes } = surface;
    if (straddles?.some(Boolean)) {
      const cash = cashIn(indices.currencyOf(index));
      print('');
      printTable(
        [`${index} straddle`, 'Per bp of premium'],
        (surface.straddles ?? []).map((one, n) => [straddleName(one), cash(straddles[n])]),
      );
    }
    const grid = tenors.map((_, row) => [...(vega.at(row) ?? []), ...(atm ? [atm[row]] : [])]);
    if (!grid.flat().some(Boolean)) return;
    print('');
    printTable(
      [`${index} vega/0.0001`, ...strikes.map((strike) => strikeName(surface, strike)), ...(atm ? ['ATM'] : [])],
      tenors.map((tenor, row) => [tenor, ...grid[row].map(cashIn(indices.currencyOf(index)))]),
    );
  });
}
