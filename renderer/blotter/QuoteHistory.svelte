<!-- Each price made for one enquiry, latest first. Any of them can be picked, to see, requote or trade. -->
<script lang="ts">
  import { cash, dateTime, percent, capitalise } from '../locale/format';
  import Scroll from '../shared/Scroll.svelte';
  import type { QuoteRow } from './columns';

  const { quotes, picked, onpick }: { quotes: QuoteRow[]; picked: number; onpick: (id: number) => void } = $props();
  const stateOf = ({ status, leads }: QuoteRow): string =>
    !leads && (status === 'open' || status === 'expired') ? 'Replaced' : capitalise(status);
</script>

<Scroll label="Quotes of this enquiry">
  <table>
    <thead>
      <tr>
        {#each ['Quote', 'Time', 'Status', 'Notional', 'Strike', 'Quoted mid', 'Premium'] as head (head)}
          <th>{head}</th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each quotes as quote (quote.id)}
        <tr class:picked={quote.id === picked}>
          <th scope="row">
            <button type="button" class="plain" aria-pressed={quote.id === picked} onclick={() => onpick(quote.id)}>
              Q{quote.id}
            </button>
          </th>
          <td>{dateTime(quote.at)}</td>
          <td>{stateOf(quote)}</td>
          <td>{cash(quote.notional)}</td>
          <td>{percent(quote.strike)}</td>
          <td>{cash(quote.mid)}</td>
          <td>{cash(quote.premium)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Scroll>

<style>
  .picked {
    background: color-mix(in srgb, var(--accent) 14%, transparent);
  }
  button {
    padding: 0;
    text-align: left;
  }
</style>
