/** The terms of a stored deal or quote. */
import { InputError } from '../core/basics/errors';
import { parseStoredTrade, tradeSchema, type Trade } from '../core/trades/schema';
import { IDENTIFYING_FIELDS, placeholder } from '../core/trades/unreadable';
import { validate, tryParseJson, validFields } from './stored-json';

export const parseStoredTerms = (text: string): Trade | InputError => validate(parseStoredTrade, tryParseJson(text));

export const placeholderFor = (text: string, error: InputError): Trade =>
  placeholder(validFields<Trade>(tradeSchema, IDENTIFYING_FIELDS, tryParseJson(text)), { error, text });
