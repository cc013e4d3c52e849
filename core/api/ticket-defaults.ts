/** What an empty ticket holds. The page imports this, so it must bring no other code with it. */
export { MAX_LINE_LENGTH, NEW_TICKET, NO_HISTORY, USUAL_SIDE } from '../ticket/defaults';
