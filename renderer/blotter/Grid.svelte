<!-- The blotter's grid. It draws only the rows in view, and remembers its columns under `name`. -->
<script lang="ts" generics="Row extends { id: string | number }">
  import {
    AllCommunityModule,
    createGrid,
    themeQuartz,
    type ColDef,
    type Column,
    type ColumnState,
    type GridApi,
    type IRowNode,
  } from 'ag-grid-community';
  import { tick, untrack } from 'svelte';
  import { copyCells, type Cell } from '../shared/clipboard';
  import { pluralise } from '../locale/format';
  import { call } from '../client/api';
  import { saveAs } from '../state/saving';
  import { toast } from '../state/session.svelte';
  import { view } from '../state/view.svelte';
  import { keyName } from '../shared/keys';
  import type { WorkbookCell } from '../shared/table-cells';
  import { WARNINGS_COLUMN, type WorkbookFormat } from './columns';
  import { CELL_PADDING, fitColumns } from './fit-columns';
  import { goToGrid, gridFocus } from './focus.svelte';
  import { GroupRow, isRecord, RowGroups, withHeadings, type GridRow, type Grouping } from './row-groups';

  type Api = GridApi<GridRow<Row>>;
  type Node = IRowNode<GridRow<Row>>;

  interface Props {
    name: string;
    columns: ColDef<Row>[];
    rows: Row[];
    grouping?: Grouping<Row> | undefined;
    /** Changes when figures that the columns look up elsewhere have changed. */
    figures?: unknown;
    /** The id of a row that was asked for by name: it is selected. */
    wanted: string;
    onshown: (rows: Row[]) => void;
    onselect: (rows: Row[]) => void;
    onopen: (row: Row) => void;
    /** What a letter does to the selected rows. */
    keys: Partial<Record<string, () => unknown>>;
  }

  const { name, columns, rows, grouping, figures, wanted, onshown, onselect, onopen, keys }: Props = $props();
  let element: HTMLDivElement;
  let grid = $state.raw<Api>();
  let groups: RowGroups<Row> | undefined;
  let expanded = $state(true);
  /** The records that pass the filters, in order. It has those of collapsed groups, and no heading. */
  let shownNodes: Node[] = [];

  const theme = themeQuartz.withParams({
    backgroundColor: 'var(--panel)',
    foregroundColor: 'var(--text)',
    accentColor: 'var(--accent)',
    borderColor: 'var(--line)',
    headerBackgroundColor: 'var(--raised)',
    headerTextColor: 'var(--muted)',
    browserColorScheme: 'inherit',
    fontFamily: 'inherit',
    fontSize: '0.93rem',
    dataFontSize: '0.93rem',
    headerFontSize: '0.85rem',
    headerFontWeight: 600,
    spacing: 4,
    cellHorizontalPadding: CELL_PADDING,
    wrapperBorder: false,
    wrapperBorderRadius: 0,
  });

  const recordsOf = (nodes: Node[]): Row[] => nodes.map(({ data }) => data).filter((data) => isRecord<Row>(data));

  /** No action may reach a row that cannot be seen, so one that a collapse hides loses its tick. */
  function regroup(): void {
    grid?.refreshClientSideRowModel('sort');
    const hidden = grid?.getSelectedNodes().filter(({ rowIndex }) => rowIndex === null) ?? [];
    grid?.setNodesSelected({ nodes: hidden, newValue: false });
  }

  function toggleGroup(heading: GroupRow): void {
    heading.collapsed = !heading.collapsed;
    regroup();
  }

  export const isExpanded = (): boolean => expanded;

  export function toggleGroups(): void {
    groups?.collapseAll(expanded);
    regroup();
  }

  /** The selected rows, or with none selected all that the filters show. Subtotals are left out. */
  function cells<T>(convert: (cell: Cell, format: WorkbookFormat) => T): T[][] {
    const api = grid;
    if (!api) return [[]];
    const all = api.getSelectedNodes().length === 0;
    const nodes = shownNodes.filter((node) => all || node.isSelected());
    const cellOf = (rowNode: Node, colKey: Column): Cell => api.getCellValue<Cell>({ rowNode, colKey });
    const taken = api.getAllDisplayedColumns().filter((column) => column.getColDef().headerName);
    const warnings = api.getColumn(WARNINGS_COLUMN);
    if (warnings && !warnings.isVisible() && nodes.some((node) => cellOf(node, warnings))) taken.push(warnings);
    return [
      taken.map((column) => convert(column.getColDef().headerName, undefined)),
      ...nodes.map((node) =>
        taken.map((column) => convert(cellOf(node, column), column.getColDef().context as WorkbookFormat)),
      ),
    ];
  }

  export function copy(): void {
    const copied = cells((cell) => cell);
    copyCells(copied);
    toast(`Copied ${pluralise(copied.length - 1, 'row')} as cells`);
  }

  function fileCell(cell: Cell, format: WorkbookFormat): WorkbookCell {
    if (typeof cell === 'number' && typeof format === 'number') return { value: cell, decimals: format };
    if (typeof cell !== 'string' || cell === '') return cell ?? null;
    if (format === 'date') return { date: cell };
    return format === 'time' ? { time: cell } : cell;
  }

  export const save = (format: 'xlsx' | 'csv'): Promise<void> =>
    saveAs(() => call('tableFile', { name, format, rows: cells(fileCell) }));

  export const columnStates = (): { id: string; label: string; shown: boolean }[] =>
    (grid?.getColumns() ?? []).map((column) => ({
      id: column.getColId(),
      label: column.getColDef().headerName ?? '',
      shown: column.isVisible(),
    }));

  export function showColumn(id: string, shown: boolean): void {
    grid?.setColumnsVisible([id], shown);
  }

  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- nothing is drawn from it
  const dragged = new Set<string>();
  let fitting = 0;
  function fit(): void {
    cancelAnimationFrame(fitting);
    fitting = requestAnimationFrame(() => grid && !grid.isDestroyed() && fitColumns(grid, element, dragged));
  }

  const MOVES = /^(Shift\+|Ctrl\+)?(ARROWDOWN|ARROWUP|PAGEDOWN|PAGEUP|HOME|END)$/;

  async function onkey(event: KeyboardEvent, api: Api): Promise<void> {
    const key = keyName(event) ?? '';
    const focused = (): ReturnType<typeof api.getDisplayedRowAtIndex> =>
      api.getDisplayedRowAtIndex(api.getFocusedCell()?.rowIndex ?? -1);
    const row = focused();
    const heading = row?.data instanceof GroupRow ? row.data : undefined;
    if (MOVES.test(key) && !heading) row?.setSelected(true, !event.shiftKey);
    if (MOVES.test(key) && heading && !event.shiftKey) api.deselectAll();
    if (key === 'ENTER' && heading) toggleGroup(heading);
    if (key === 'G' && groups) toggleGroups();
    if (key === 'Ctrl+C' || key === 'Alt+Y') copy();
    if (key === 'Alt+X') void save('xlsx');
    if ((key === 'E' || key === 'Shift+E') && !event.repeat) void save(key === 'E' ? 'xlsx' : 'csv');
    if (key === 'ESCAPE') api.deselectAll();
    if (key === 'ENTER' && row && isRecord<Row>(row.data)) onopen(row.data);
    if (key === 'Q' || key === 'D') goToGrid(key === 'Q' ? 'quotes' : 'deals');
    if (key === 'F') document.getElementById('blotter-search')?.focus();
    if (!keys[key] || event.repeat) return;
    if (api.getSelectedNodes().length === 0 && !heading) row?.setSelected(true);
    // The grid tells of a selection late, and a quick key must not act on the row before.
    onselect(recordsOf(api.getSelectedNodes()));
    await tick();
    keys[key]();
  }

  /** Layouts stored while Start was hidden by default are given it, once. */
  function storedLayout(): ColumnState[] | undefined {
    const stored = $state.snapshot(view.columns[name]) as ColumnState[] | undefined;
    if (view.columns[`${name} with start`]) return stored;
    view.columns[`${name} with start`] = true;
    const layout = stored?.map((column) => (column.colId === 'start' ? { ...column, hide: false } : column));
    if (layout) view.columns[name] = layout;
    return layout;
  }

  function create(): Api {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const remember = ({ api }: { api: Api }): void => void (view.columns[name] = api.getColumnState());
    const api = createGrid<GridRow<Row>>(
      element,
      {
        theme,
        styleNonce: document.querySelector<HTMLMetaElement>('meta[name="style-nonce"]')?.content,
        columnDefs: columns.map((column) =>
          withHeadings({ ...column, width: (column.width ?? 7) * rem }, () => groups?.grouping.summed ?? []),
        ),
        defaultColDef: { filter: true, cellDataType: false, minWidth: 2.5 * rem },
        rowHeight: Math.round(1.95 * rem),
        headerHeight: Math.round(2.2 * rem),
        animateRows: false,
        tooltipShowDelay: 350,
        overlayNoRowsTemplate: '<span>Nothing matches the search.</span>',
        getRowId: ({ data }) => String(data.id),
        rowSelection: {
          mode: 'multiRow',
          enableClickSelection: true,
          selectAll: 'currentPage',
          isRowSelectable: ({ data }) => isRecord(data),
          hideDisabledCheckboxes: true,
        },
        alwaysPassFilter: ({ data }) => data instanceof GroupRow,
        postSortRows: ({ nodes }) => void (shownNodes = groups?.arrange(nodes) ?? nodes),
        getRowClass: ({ data }) => (data instanceof GroupRow ? 'subtotal' : undefined),
        onRowClicked: ({ data }) => data instanceof GroupRow && toggleGroup(data),
        selectionColumnDef: { width: 32, pinned: 'left' },
        onSelectionChanged: () => onselect(recordsOf(api.getSelectedNodes())),
        suppressColumnVirtualisation: true,
        // Arrows move within the grid, so that Tab can leave it.
        tabToNextCell: () => false,
        onModelUpdated() {
          onshown(recordsOf(shownNodes));
          expanded = groups?.isAnyExpanded ?? true;
          if (groups) api.refreshCells({ force: true });
          fit();
        },
        onViewportChanged: fit,
        onGridSizeChanged: fit,
        onBodyScrollEnd: fit,
        onFirstDataRendered: fit,
        onDisplayedColumnsChanged: fit,
        onColumnResized: ({ source, column }) =>
          source === 'uiColumnResized' && column && dragged.add(column.getColId()),
        onRowDoubleClicked: ({ data }) => isRecord<Row>(data) && onopen(data),
        onDragStopped: remember,
        onSortChanged: remember,
        onColumnVisible: remember,
      },
      { modules: [AllCommunityModule] },
    );
    const state = storedLayout();
    if (state) api.applyColumnState({ state, applyOrder: true });
    void document.fonts.ready.then(fit);
    return api;
  }

  $effect(() => {
    const api = untrack(create);
    grid = api;
    return (): void => api.destroy();
  });
  $effect(() => {
    const api = grid;
    const records = rows;
    if (groups?.grouping !== grouping) groups = grouping && new RowGroups(grouping);
    untrack(() => api?.setGridOption('rowData', groups ? [...groups.headingsFor(records), ...records] : records));
  });
  // What is searched for must not lie hidden in a collapsed group.
  $effect(() => {
    if (!wanted || !groups) return;
    groups.collapseAll(false);
    untrack(regroup);
  });
  $effect(() => {
    const node = rows.length > 0 && wanted ? grid?.getRowNode(wanted) : undefined;
    if (!node || node.rowIndex === null || grid?.getSelectedNodes().length) return;
    node.setSelected(true, true);
    if (document.activeElement === document.body) grid?.setFocusedCell(node.rowIndex, grid.getAllDisplayedColumns()[1]);
  });
  $effect(() => {
    void figures;
    const api = grid;
    untrack(() => {
      api?.refreshCells({ force: true });
      api?.refreshClientSideRowModel('filter');
    });
  });
  $effect(() => {
    if (!gridFocus.wanted || !grid || rows.length === 0) return;
    const node =
      grid.getSelectedNodes().find(({ rowIndex }) => rowIndex !== null) ??
      shownNodes.find(({ rowIndex }) => rowIndex !== null) ??
      grid.getDisplayedRowAtIndex(0);
    if (!node || node.rowIndex === null) return;
    gridFocus.wanted = false;
    if (isRecord(node.data)) node.setSelected(true);
    grid.ensureIndexVisible(node.rowIndex);
    grid.setFocusedCell(node.rowIndex, grid.getAllDisplayedColumns()[1]);
  });

  function onkeydown(event: KeyboardEvent): void {
    if (!grid || !(event.target instanceof Element) || !event.target.closest('.ag-cell')) return;
    // A letter would otherwise be typed into the field that it leads to, and a table's keys act on the totals.
    if (/^[A-Z]$/.test(keyName(event) ?? '') || ['Alt+Y', 'Alt+X'].includes(keyName(event) ?? ''))
      event.preventDefault();
    void onkey(event, grid);
  }
</script>

<div class="grow" role="presentation" bind:this={element} {onkeydown}></div>

<style>
  div :global(.ag-cell.warn) {
    color: var(--warn);
  }
  div :global(.ag-row.subtotal) {
    background: var(--raised);
    font-weight: 600;
    cursor: pointer;
  }
  div :global(.ag-cell.group-label) {
    text-align: left;
  }
  /* An overlay scrollbar takes no room, so the spacer above it would cover the end of the last heading. */
  div :global(.ag-scrollbar-invisible .ag-body-vertical-scroll-start-spacer) {
    visibility: hidden;
  }
  div :global(.ag-header-cell-text) {
    flex: none;
  }
  /* A filter's button takes room only while it is wanted. */
  div :global(.ag-header-cell:not(:hover, :focus-within, .ag-header-cell-filtered) .ag-header-cell-filter-button) {
    display: none;
  }
</style>
