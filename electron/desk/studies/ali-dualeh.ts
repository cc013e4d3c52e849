import { z } from 'zod';
import { ALI_DUALEH, capScreenCaplets } from '../../../core/api/studies';
import { studyPage } from './page';

export const aliDualeh = studyPage({
  name: 'Ali and Dualeh',
  source: 'Ali and Dualeh (2003): Black-76, and a terminal’s cap screen',
  meaning:
    'A cap is a strip of options, each on its own forward and at its own vol. On this steep curve nearly all the premium is in the later years, though the strike is far above the day’s rate. We are within 0.0006% of face on every caplet; the terminal lets variance run two days longer.',
  inputs: {
    strike: ['Strike', 'percent', ALI_DUALEH.strike, z.number().min(0).max(1)],
    rateMove: ['Move every rate by', 'bp', 0, z.number().min(-0.013).max(0.2)],
    volMove: ['Move every vol by', 'percent', 0, z.number().min(-0.24).max(2)],
  },
  view({ strike, rateMove, volMove }, asPrinted) {
    const caplets = capScreenCaplets({ strike, rateMove, volMove });
    const years = (period: number): number => (period - 1) / 4;
    return {
      charts: [
        {
          title: 'Forwards against the strike',
          x: ['Years to reset', 0],
          y: ['Rate', 'percent'],
          series: [
            { label: 'Forward', points: caplets.map(({ period, forward }) => [years(period), forward]) },
            { label: 'Strike', style: 'dashed', points: caplets.map(({ period }) => [years(period), strike]) },
          ],
        },
        {
          title: 'Value per caplet',
          x: ['Years to reset', 0],
          y: ['% of face', 2],
          series: [
            { label: 'Ours', style: 'bars', points: caplets.map(({ period, pv }) => [years(period), pv]) },
            ...(asPrinted
              ? [
                  {
                    label: 'Printed',
                    style: 'dots' as const,
                    points: caplets.map(({ period }): [number, number] => [
                      years(period),
                      ALI_DUALEH.rows[period - 1][2],
                    ]),
                  },
                ]
              : []),
          ],
        },
      ],
      tables: [
        {
          title: 'Figure 1.3',
          columns: [
            ['Reset', 0],
            ['Vol', 'percent'],
            ['Forward', 'percent'],
            ['Value, % of face', 4],
          ],
          rows: caplets.map(({ start, period, vol, forward, pv }) => [
            start,
            vol,
            forward,
            [pv, asPrinted ? ALI_DUALEH.rows[period - 1][2] : undefined],
          ]),
        },
      ],
    };
  },
});
