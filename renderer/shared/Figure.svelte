<!-- One labelled number. Hover or focus explains it; a click copies it. -->
<script lang="ts">
  import { toast } from '../state/session.svelte';
  import { copyText } from './clipboard';

  interface Props {
    label: string;
    value: string;
    unit?: string;
    tip: string;
    tone?: string;
    large?: boolean;
  }

  const { label, value, unit, tip, tone = '', large }: Props = $props();

  function copy(): void {
    copyText(value.replace('−', '-'));
    toast(`Copied ${value}`);
  }
</script>

<button type="button" class="plain" class:large data-tip={tip} data-figure={label} onclick={copy}>
  <span class="label">{label}</span>
  <strong class={tone}>{value}</strong>{#if unit}<span class="unit">{unit}</span>{/if}
</button>

<style>
  button {
    cursor: help;
  }
  .label {
    display: block;
  }
  span {
    font-size: 0.85rem;
    color: var(--muted);
  }
  .unit {
    margin-left: 0.3em;
  }
  strong {
    font-size: 1.05rem;
    font-weight: 600;
  }
  .large strong {
    font-size: 1.9rem;
    line-height: 1.15;
    letter-spacing: -0.02em;
  }
</style>
