const dated = (name, date) =>
  `<${name}><unadjustedDate>${date}</unadjustedDate><dateAdjustments><businessDayConvention>MODFOLLOWING</businessDayConvention></dateAdjustments></${name}>`;
export const every = (months) => `<periodMultiplier>${months}</periodMultiplier><period>M</period>`;
export const COLLAR = `<?xml version="1.0"?><dataDocument xmlns="http://www.fpml.org/FpML-5/confirmation"><trade>
<tradeHeader><partyTradeIdentifier><partyReference href="us"/><tradeId>X-7</tradeId></partyTradeIdentifier><tradeDate>2026-03-17</tradeDate></tradeHeader>
<capFloor><capFloorStream><payerPartyReference href="them"/><receiverPartyReference href="us"/>
<calculationPeriodDates>${dated('effectiveDate', '2026-06-15')}${dated('terminationDate', '2027-12-15')}
<calculationPeriodDatesAdjustments><businessDayConvention>MODFOLLOWING</businessDayConvention></calculationPeriodDatesAdjustments>
<calculationPeriodFrequency>${every(6)}<rollConvention>15</rollConvention></calculationPeriodFrequency></calculationPeriodDates>
<paymentDates><paymentFrequency>${every(6)}</paymentFrequency><payRelativeTo>CalculationPeriodEndDate</payRelativeTo></paymentDates>
<calculationPeriodAmount><calculation><notionalSchedule><notionalStepSchedule><initialValue>9000000</initialValue>
<step><stepDate>2027-06-15</stepDate><stepValue>6000000</stepValue></step><currency>EUR</currency></notionalStepSchedule></notionalSchedule>
<floatingRateCalculation><floatingRateIndex>EUR-EURIBOR-Reuters</floatingRateIndex><indexTenor>${every(6)}</indexTenor>
<capRateSchedule><initialValue>0.035</initialValue><buyer>Receiver</buyer><seller>Payer</seller></capRateSchedule>
<floorRateSchedule><initialValue>0.015</initialValue><buyer>Payer</buyer><seller>Receiver</seller></floorRateSchedule>
</floatingRateCalculation><dayCountFraction>ACT/360</dayCountFraction></calculation></calculationPeriodAmount></capFloorStream></capFloor></trade>
<party id="us"><partyName>Borrower</partyName></party><party id="them"><partyName>Bank &amp; Co</partyName></party></dataDocument>`;
