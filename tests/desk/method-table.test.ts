import { expect, test } from 'vitest';
import { z } from 'zod';
import { checkCallableByPage, laneOf } from '../../electron/desk/api';
import { method } from '../../electron/desk/shared/desk';
import { methodTable } from '../../electron/desk/shared/method-table';

const [read, write] = [method('view', z.null(), () => 1), method('save', z.null(), () => 2)];

test('groups of methods are joined, and a repeated name is refused', () => {
  expect(methodTable({ read }, { write })).toEqual({ read, write });
  expect(() => methodTable({ read }, { write }, { read: write })).toThrow('The method read is declared twice');
});

test('a method runs in the lane that it declares', () => {
  expect(['start', 'priceTicket', 'remember', 'backUp'].map(laneOf)).toEqual(['main', 'view', 'save', 'task']);
});

test.each(['linkFile', 'planFetch', 'storeFetch', 'claimDailyFetch', 'toString'])('a page cannot call %s', (name) => {
  expect(() => checkCallableByPage(name)).toThrow('There is no method');
});
