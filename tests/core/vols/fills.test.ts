/** The vols that fill blank cells, worked by hand. Strikes and vols are in percent, under Black's ceiling of 10. */
import { describe, expect, test } from 'vitest';
import { departuresIn, stripWithFills } from '../../../core/vols/blank-cells';
import { slopeOf } from '../../support/numerics';
import { near } from '../../support/pricing';

const _ = null;

function gridOf(vols, { tenors = ['1Y', '4Y', '9Y'], strikes = [1, 2, 3, 4, 5], money = 2.5, atm, relative } = {}) {
  const data = {
    model: 'black',
    tenors: tenors.slice(0, vols.length),
    strikes: strikes.slice(0, vols[0].length),
    atm,
    relative,
  };
  const caps = data.tenors.map((tenor) => ({ lastDay: parseInt(tenor), atmStrike: money }));
  const quotes = caps.flatMap((cap, row) =>
    [
      ...vols[row].map((vol, column) => ({ row, column, cap, vol, strike: strikes[column] + (relative ? money : 0) })),
      { row, column: null, cap, vol: atm?.[row] ?? null, strike: money },
    ].filter(({ vol }) => vol !== null),
  );
  return { data, caps, quotes };
}

/** `failing` gives the cells that cannot be stripped beside some fills. */
function fillsOf(vols, layout = {}, failing = (_fills) => []) {
  const { data, caps, quotes } = gridOf(vols, layout);
  const strip = (fills) => ({ fills, failures: failing(fills).map(([row, column]) => ({ row, column })) });
  return stripWithFills(data, caps, quotes, strip).fills;
}
const filled = (...grid) => fillsOf(...grid).map(({ vol }) => Number(vol.toFixed(10)));
const cellsOf = (fills) => fills.map(({ row, column }) => `${row},${column}`);

describe('a blank', () => {
  test('is on its row’s line where no neighbour has its three strikes', () => {
    expect(
      filled([
        [2, _, 4],
        [_, 9, 4],
      ]),
    ).toEqual([3, 9]);
    expect(
      filled(
        [
          [4, _, 2],
          [5, 4, 3],
        ],
        { strikes: [3, 2, 1] },
      ),
    ).toEqual([3]);
  });

  test('takes its neighbours’ curvature times the root of their tenors’ ratio, up to two', () => {
    expect(
      filled([
        [4, 3, 4],
        [4, _, 4],
      ]),
    ).toEqual([3.5]);
    expect(
      filled(
        [
          [4, _, 4],
          [4, 3.5, 4],
        ],
        { tenors: ['1Y', '9Y'] },
      ),
    ).toEqual([3]);
    // 3/8 of the way from 1Y's −1 × 1/2 to 9Y's 2 × 3/2.
    expect(
      filled(
        [
          [4, 6, 4],
          [4, _, 4],
          [4, 3, 4],
        ],
        { tenors: ['9Y', '4Y', '1Y'] },
      ),
    ).toEqual([4.8125]);
  });

  test('stays blank above the model’s ceiling, or at zero', () => {
    expect(
      filled([
        [9, _],
        [4, 4.5],
      ]),
    ).toEqual([10]);
    expect(
      filled([
        [9, _],
        [4, 5],
      ]),
    ).toEqual([]);
    expect(
      filled([
        [0, _],
        [4, 4],
      ]),
    ).toEqual([]);
  });

  test('on a relative grid has the money as a column', () => {
    const layout = { relative: true, strikes: [-1, 3], atm: [_, 4] };
    expect(
      fillsOf(
        [
          [2, 6],
          [3, 7],
        ],
        layout,
      ),
    ).toMatchObject([{ row: 0, column: null, strike: 2.5, vol: 3 }]);
    expect(
      fillsOf(
        [
          [_, 6],
          [3, 6],
        ],
        { ...layout, atm: [4, 4] },
      ),
    ).toMatchObject([{ column: 0, strike: 1.5, vol: 2 }]);
    expect(
      filled(
        [
          [_, _],
          [_, _],
        ],
        layout,
      ),
    ).toEqual([]);
  });
});

describe('blanks beside an at-the-money quote', () => {
  const FLAT = [4, 4, 4, 4, 4];
  const beside = (row, money) => [[row, FLAT], { money, atm: [5, _] }];

  test('rise in a tent from the quotes either side until they meet it', () => {
    const height = 1 / ((2 / 3 + 4 / 5) / 2);
    const tent = [2 / 3, 4 / 5, 2 / 5].map((share) => expect.closeTo(4 + share * height, 9));
    expect(filled(...beside([4, _, _, _, 4], 2.5))).toEqual(tent);
    expect(filled(...beside([_, 4, _, 4, _], 3))).toEqual([4, 5, 4]);
    expect(filled(...beside([4, 4, 4, _, _], 4))).toEqual([5, 5]);
  });

  test('move less as the money nears a quote, and not at all on it', () => {
    const share = 1 / 1.8;
    near(filled(...beside([4, _, 4, 4, 4], 1.2))[0], 4 + (0.2 * share * share) / 0.55 ** 2, 1e-9);
    expect(filled(...beside([4, _, 4, _, 4], 3))).toEqual([4, 4]);
  });

  test('have the slope in the money that a difference gives', () => {
    const fillAt = (money) => fillsOf(...beside([4, _, _, _, 4], money))[0];
    near(
      fillAt(2.5).fill.dVolDAtmStrike,
      slopeOf((move) => fillAt(2.5 + move).vol, 1e-5),
      1e-5,
    );
  });
});

describe('where a quote cannot be stripped', () => {
  const VOLS = [
    [4, _, 4, _, 4],
    [4, _, 4, 4, 4],
    [4, 4, _, 4, 4],
  ];
  const ALL = ['0,1', '0,3', '1,1', '2,2'];
  const keptWhen = (failure, blockers, layout = {}) =>
    cellsOf(
      fillsOf(VOLS, layout, (fills) => (cellsOf(fills).some((cell) => blockers.includes(cell)) ? [failure] : [])),
    );

  test('fills are dropped until it can: the nearest in strike first, then the latest, up to its own tenor', () => {
    expect(keptWhen([2, 1], [])).toEqual(ALL);
    expect(keptWhen([2, 1], ['1,1'])).toEqual(['0,1', '0,3', '2,2']);
    expect(keptWhen([2, 1], ['0,1'])).toEqual(['0,3', '2,2']);
    expect(keptWhen([1, 4], ['0,3'])).toEqual(['0,1', '1,1', '2,2']);
    expect(keptWhen([1, 2], ['1,1'])).toEqual(['0,1', '0,3', '2,2']);
    expect(keptWhen([0, 0], ['2,2'])).toEqual([]);
  });

  test('with no fill to blame, it fills nothing and is not filled itself', () => {
    const fills = fillsOf(
      [
        [4, _, 4],
        [4, 1, 4],
        [4, 4, 4],
      ],
      {},
      () => [[1, 1]],
    );
    expect(fills).toMatchObject([{ row: 0, column: 1, vol: 4 }]);
  });
});

test('a quote departs by the nearer of its distances from its row’s line and from its fill, if they agree', () => {
  function departure(own, neighbour) {
    const { data, quotes } = gridOf([neighbour, own]);
    return departuresIn(data, quotes)(quotes.find(({ row, column }) => row === 1 && column === 1));
  }
  const cases = [
    [7, 6],
    [7, 2],
    [1, 2],
    [1, 6],
    [4.5, 6],
    [3.5, 2],
  ];
  expect(cases.map(([own, other]) => departure([4, own, 4], [4, other, 4]))).toEqual([2, 3, -2, -3, 0, 0]);
  expect(departure([_, 7, _], [4, 4, 4])).toBe(0);
});
