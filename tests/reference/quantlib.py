"""Writes quantlib.json: inputs of our own, and what QuantLib makes of them.

Run with Debian's quantlib-python:  /usr/bin/python3 tests/reference/quantlib.py
"""
import json
import pathlib

import QuantLib as ql

TODAY = ql.Date(17, 3, 2026)
ql.Settings.instance().evaluationDate = TODAY
ql.IborCoupon.createIndexedCoupons()
A360, A365, BOND = ql.Actual360(), ql.Actual365Fixed(), ql.Thirty360(ql.Thirty360.BondBasis)
TARGET, UK, MF = ql.TARGET(), ql.UnitedKingdom(), ql.ModifiedFollowing
P, day = ql.Period, ql.DateParser.parseISO
quote = lambda value: ql.QuoteHandle(ql.SimpleQuote(value))


def handle(helpers, kind=ql.PiecewiseLogLinearDiscount):
    curve = kind(TODAY, helpers, A365)
    curve.enableExtrapolation()
    return ql.YieldTermStructureHandle(curve)


def ois_curve(index, lag, pay_lag, short, rates, kind=ql.PiecewiseLogLinearDiscount):
    helpers = [ql.DepositRateHelper(quote(short), index)]
    helpers += [ql.OISRateHelper(lag, P(t), quote(r), index, ql.YieldTermStructureHandle(), False, pay_lag, MF) for t, r in rates.items()]
    quotes = [{"type": "deposit", "rate": short}] + [{"type": "ois", "tenor": t, "rate": r} for t, r in rates.items()]
    return handle(helpers, kind), quotes


ESTR = {"1M": 0.0192, "6M": 0.0188, "1Y": 0.019, "18M": 0.0196, "2Y": 0.0203, "5Y": 0.0236, "10Y": 0.0268, "20Y": 0.0291}
SONIA = {"3M": 0.0381, "1Y": 0.0362, "3Y": 0.0357, "7Y": 0.0382, "15Y": 0.0424}
SWAPS = {"2Y": 0.0229, "3Y": 0.0241, "5Y": 0.0261, "7Y": 0.0275, "10Y": 0.0292, "20Y": 0.031}
estr, estr_quotes = ois_curve(ql.Estr(), 2, 1, 0.0193, ESTR)
smooth, _ = ois_curve(ql.Estr(), 2, 1, 0.0193, ESTR, ql.PiecewiseNaturalLogCubicDiscount)
sonia, sonia_quotes = ois_curve(ql.Sonia(), 0, 0, 0.0385, SONIA)

swap_helpers = lambda index: [ql.SwapRateHelper(quote(r), P(t), TARGET, ql.Annual, MF, BOND, index, ql.QuoteHandle(), P(0, ql.Days), estr) for t, r in SWAPS.items()]
swap_quotes = [{"type": "swap", "tenor": t, "rate": r} for t, r in SWAPS.items()]
six = handle([ql.DepositRateHelper(quote(0.0214), ql.Euribor6M()), ql.FraRateHelper(quote(0.0218), 6, ql.Euribor6M())] + swap_helpers(ql.Euribor6M()))
three = handle([ql.DepositRateHelper(quote(0.0204), ql.Euribor3M()), ql.FuturesRateHelper(quote(97.91), day("2026-09-16"), ql.Euribor3M(), quote(0.00004))] + swap_helpers(ql.Euribor3M()))
INDICES = {"EUR-EURIBOR-6M": ql.Euribor6M(six), "EUR-EURIBOR-3M": ql.Euribor3M(three), "GBP-SONIA": ql.Sonia(sonia)}

fixings = {"EUR-EURIBOR-6M": {"2025-11-18": 0.0262}, "GBP-SONIA": {}}
for n, date in enumerate(UK.businessDayList(day("2025-12-01"), TODAY - 1)):
    fixings["GBP-SONIA"][date.ISO()] = round(0.0398 - 0.00002 * n + 0.0001 * (n % 3), 6)
for name, rates in fixings.items():
    for date, rate in rates.items():
        INDICES[name].addFixing(day(date), rate)

market = {"asOf": TODAY.ISO(), "fixings": fixings, "curves": [
    {"index": "EUR-ESTR", "quotes": estr_quotes},
    {"index": "GBP-SONIA", "quotes": sonia_quotes},
    {"index": "EUR-EURIBOR-6M", "quotes": [{"type": "deposit", "rate": 0.0214}, {"type": "fra", "start": "6M", "rate": 0.0218}] + swap_quotes},
    {"index": "EUR-EURIBOR-3M", "quotes": [{"type": "deposit", "rate": 0.0204}, {"type": "future", "start": "2026-09-16", "tenor": "3M", "price": 97.91, "convexity": 0.00004}] + swap_quotes},
]}
dates = [TODAY + n for n in (1, 20, 100, 250, 500, 1000, 2000, 4000, 5400)]
discounts = {name: {d.ISO(): c.discount(d) for d in dates} for name, c in {"EUR-ESTR": estr, "GBP-SONIA": sonia, "EUR-EURIBOR-6M": six, "EUR-EURIBOR-3M": three, "smooth": smooth}.items()}


def schedule(start, end, frequency, calendar=TARGET, rule=ql.DateGeneration.Backward, eom=False, adjust=MF, first=None, last=None):
    edge = lambda text: day(text) if text else ql.Date()
    return ql.Schedule(day(start), day(end), P(frequency), calendar, adjust, adjust, rule, eom, edge(first), edge(last))


FORWARD = ql.DateGeneration.Forward
schedules = [{"terms": {"start": start, "end": end, "frequency": "3M", **terms}, "dates": [d.ISO() for d in schedule(start, end, "3M", **how)]} for start, end, terms, how in [
    ("2026-08-31", "2029-08-31", {}, {"rule": FORWARD}),
    ("2026-05-15", "2028-06-30", {}, {}),
    ("2026-05-15", "2028-06-30", {"stub": "short-last"}, {"rule": FORWARD}),
    ("2026-05-15", "2028-06-30", {"stub": "long-first"}, {"first": "2026-09-30"}),
    ("2026-05-15", "2028-06-30", {"stub": "long-last"}, {"rule": FORWARD, "last": "2028-02-15"}),
    ("2026-04-30", "2028-04-30", {"rollDay": "month-end"}, {"eom": True}),
    ("2026-04-10", "2028-02-01", {"rollDay": 1, "adjust": "none"}, {"adjust": ql.Unadjusted}),
    ("2026-05-30", "2028-05-30", {"adjust": "following"}, {"adjust": ql.Following}),
    ("2026-05-25", "2028-05-25", {"calendars": ["TARGET", "UK"]}, {"calendar": ql.JointCalendar(TARGET, UK)}),
]]
COUNTS = {"ACT/360": A360, "ACT/365F": A365, "ACT/ACT": ql.ActualActual(ql.ActualActual.ISDA), "30/360": BOND, "30E/360": ql.Thirty360(ql.Thirty360.European)}
fractions = [[name, a, b, count.yearFraction(day(a), day(b))] for name, count in COUNTS.items()
             for a, b in [("2027-01-31", "2027-07-31"), ("2027-02-28", "2028-08-31"), ("2027-11-30", "2028-02-29"), ("2027-12-15", "2031-03-31")]]
holidays = {name: [d.ISO() for d in c.holidayList(day("2000-01-01"), day("2035-12-31"))] for name, c in {"TARGET": TARGET, "UK": UK}.items()}

as_list = lambda value: value if isinstance(value, list) else [value]


def option(trade, index=None):
    index = index or INDICES[trade["index"]]
    periods = schedule(trade["start"], trade["end"], str(index.tenor()))
    leg = ql.IborLeg(as_list(trade["notional"]), periods, index, COUNTS[trade.get("dayCount", "ACT/360")], ql.Following, [trade.get("fixingLag", 2)])
    strikes = [as_list(trade[k]) for k in ("capStrike", "floorStrike") if k in trade]
    return {"cap": ql.Cap, "floor": ql.Floor, "collar": ql.Collar}[trade["product"]](leg, *strikes)


def value(trade):
    deal, p = option(trade), trade["pricing"]
    normal = p["model"] == "normal"
    deal.setPricingEngine(ql.BachelierCapFloorEngine(estr, quote(p["vol"])) if normal else ql.BlackCapFloorEngine(estr, quote(p["vol"]), A365, p.get("shift", 0)))
    return {"trade": trade, "pv": deal.NPV(), "atmStrike": deal.atmRate(estr.currentLink()), "vega": deal.vega()}


SHAPES = [
    {"product": "cap", "index": "EUR-EURIBOR-6M", "start": "2026-09-21", "end": "2036-09-21", "notional": 1e8, "capStrike": 0.03},
    {"product": "floor", "index": "EUR-EURIBOR-3M", "start": "2026-05-15", "end": "2029-06-30", "notional": 4e7, "floorStrike": 0.0175},
    {"product": "collar", "index": "EUR-EURIBOR-6M", "start": "2027-01-29", "end": "2030-01-29", "notional": [6e7, 5e7, 4e7, 3e7, 2e7, 1e7], "capStrike": [0.025, 0.025, 0.03, 0.03, 0.035, 0.035], "floorStrike": 0.015},
    {"product": "cap", "index": "EUR-EURIBOR-6M", "start": "2025-11-20", "end": "2028-11-20", "notional": 2.5e7, "capStrike": 0.0225},
    {"product": "cap", "index": "EUR-EURIBOR-3M", "start": "2026-06-10", "end": "2031-06-10", "notional": 1e8, "capStrike": 0.02, "dayCount": "30/360", "fixingLag": 5},
]
MODELS = [{"model": "normal", "vol": 0.0082}, {"model": "black", "vol": 0.34}, {"model": "black", "vol": 0.15, "shift": 0.03}]
options = [value({**shape, "pricing": model}) for shape in SHAPES for model in MODELS]

swap = ql.VanillaSwap(ql.Swap.Payer, 1e8, schedule("2026-06-15", "2033-06-15", "1Y"), 0.025, BOND, schedule("2026-06-15", "2033-06-15", "6M"), INDICES["EUR-EURIBOR-6M"], 0, A360)
swap.setPricingEngine(ql.DiscountingSwapEngine(estr))
swaps = [{"pv": swap.NPV(), "parRate": swap.fairRate(), "trade": {
    "product": "swap", "index": "EUR-EURIBOR-6M", "start": "2026-06-15", "end": "7Y", "notional": 1e8, "fixedRate": 0.025, "fixedFrequency": "1Y", "fixedDayCount": "30/360"}}]

overnight = [{"start": a, "end": b, "averaging": name, "rate": ql.OvernightIndexedCoupon(day(b), 1, day(a), day(b), INDICES["GBP-SONIA"], 1, 0, ql.Date(), ql.Date(), A365, False, method).rate()}
             for a, b, name, method in [("2026-01-15", "2026-04-15", "compound", ql.RateAveraging.Compound), ("2027-03-01", "2027-06-01", "compound", ql.RateAveraging.Compound),
                                        ("2025-12-15", "2026-03-16", "compound", ql.RateAveraging.Compound), ("2025-12-15", "2026-03-16", "simple", ql.RateAveraging.Simple)]]

# Hull-White on one curve. Its engine takes each rate to fix at its period's start and to span that period.
flat = ql.YieldTermStructureHandle(ql.FlatForward(TODAY, 0.03, A365))
hull_white = []
for reversion in (0.03, 0.25):
    trade = {"product": "cap", "index": "EUR-EURIBOR-6M", "start": "2027-02-19", "end": "2034-02-19", "notional": 1e8, "capStrike": 0.032}
    model = ql.HullWhite(flat, reversion, 0.011)
    deal = option(trade, ql.Euribor6M(flat))
    deal.setPricingEngine(ql.AnalyticCapFloorEngine(model, flat))
    hull_white.append({"trade": {**trade, "pricing": {"model": "hjm", "vol": 0.011, "meanReversion": reversion}}, "pv": deal.NPV()})

sabr = [{"forward": 0.055, "strike": k, "years": 4, "alpha": 0.04, "nu": 0.35, "rho": -0.2, "vol": ql.sabrVolatility(k, 0.055, 4, 0.04, 0.5, 0.35, -0.2)} for k in (0.02, 0.05, 0.055, 0.09)]
normal_cdf = [[x, ql.CumulativeNormalDistribution()(x)] for x in (-3.7, -1.96, -0.3, 0, 0.0625, 0.8, 2.5, 6)]

result = {"quantlib": ql.__version__, "market": market, "discounts": discounts, "schedules": schedules, "fractions": fractions, "holidays": holidays,
          "options": options, "swaps": swaps, "overnight": overnight, "hullWhite": hull_white, "sabr": sabr, "normalCdf": normal_cdf}
pathlib.Path(__file__).with_suffix(".json").write_text("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in result.items()) + "\n}\n")
