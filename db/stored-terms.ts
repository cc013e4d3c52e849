/** The terms of a stored deal or quote. */
import { InputError } from '../core/api/basics';
import { IDENTIFYING_FIELDS, parseStoredTrade, placeholder, tradeSchema, type Trade } from '../core/api/trades';
import { tryParseJson, validate, validFields } from './stored-json';

export const parseStoredTerms = (text: string): Trade | InputError => validate(parseStoredTrade, tryParseJson(text));

export const placeholderFor = (text: string, error: InputError): Trade =>
  placeholder(validFields<Trade>(tradeSchema, IDENTIFYING_FIELDS, tryParseJson(text)), { error, text });
