// Seasoned, amortising SOFR caps with a lookback in QuantLib, on one thread.
// Usage: sofr INPUT. It prints JSON.
//
// QuantLib 1.29 has no coupon with a lookback. So each period keeps its fixing dates and weights ready, and compounds
// them from the index's history and forecasts, as later releases do where the days do not telescope.
#include <ql/indexes/ibor/sofr.hpp>
#include <ql/pricingengines/blackformula.hpp>
#include <ql/termstructures/yield/oisratehelper.hpp>
#include <ql/termstructures/yield/piecewiseyieldcurve.hpp>
#include <ql/time/daycounters/actual360.hpp>
#include <ql/time/schedule.hpp>

#include "harness.hpp"

struct Caplet {
  Real notional;
  Time accrual, varianceTime;
  Date payment;
  vector<Date> fixingDates;
  vector<Time> weights;
};

struct SofrCap {
  Real sign, strike, vol;
  vector<Caplet> caplets;
};

// Variance grows in full up to the first fixing, and fades out by the last.
Time varianceTime(const Date& today, const Date& first, const Date& last) {
  Time s = (first - today) / 365.0, e = (last - today) / 365.0, ahead = std::max(s, 0.0);
  return e <= 0 ? 0 : ahead + std::pow(e - ahead, 3) / (3 * (e - s) * (e - s));
}

// A cap's unpaid periods.
SofrCap nextCap(std::istream& in, const Date& today, const Calendar& calendar) {
  SofrCap cap;
  in >> cap.sign >> cap.strike >> cap.vol;
  Integer lookback = next<Integer>(in);
  Date start = nextDate(in), end = nextDate(in);
  Schedule schedule(start, end, 1 * Months, calendar, ModifiedFollowing, ModifiedFollowing, DateGeneration::Forward, false);
  for (Size n = 1; n < schedule.size(); n++) {
    Caplet caplet{next<Real>(in), Actual360().yearFraction(schedule[n - 1], schedule[n]), 0, calendar.advance(schedule[n], 2, Days), {}, {}};
    if (caplet.payment <= today) continue;
    for (Date day = schedule[n - 1], after; day < schedule[n]; day = after) {
      after = calendar.advance(day, 1, Days);
      caplet.fixingDates.push_back(calendar.advance(day, -lookback, Days));
      caplet.weights.push_back(Actual360().yearFraction(day, after));
    }
    caplet.varianceTime = varianceTime(today, caplet.fixingDates.front(), caplet.fixingDates.back());
    cap.caplets.push_back(caplet);
  }
  return cap;
}

Real valueOf(const SofrCap& cap, const Date& today, const Sofr& sofr, const TimeSeries<Real>& history, const YieldTermStructure& curve) {
  Real total = 0;
  for (auto& caplet : cap.caplets) {
    Real growth = 1;
    for (Size n = 0; n < caplet.fixingDates.size(); n++) {
      const Date& date = caplet.fixingDates[n];
      growth *= 1 + (date < today ? history[date] : sofr.fixing(date)) * caplet.weights[n];
    }
    total += bachelierBlackFormula(Option::Call, cap.strike, (growth - 1) / caplet.accrual, cap.vol * std::sqrt(caplet.varianceTime),
                                   curve.discount(caplet.payment)) * caplet.notional * caplet.accrual;
  }
  return cap.sign * total;
}

int main(int, char** argv) {
  std::ifstream in(argv[1]);
  Date today = nextDate(in);
  Settings::instance().evaluationDate() = today;

  Quotes quotes;
  vector<ext::shared_ptr<RateHelper>> helpers;
  auto unlinked = ext::make_shared<Sofr>();
  helpers.push_back(ext::make_shared<DepositRateHelper>(nextQuote(in, quotes), unlinked));
  for (Size left = next<Size>(in); left > 0; left--) {
    Period tenor = nextTenor(in);
    helpers.push_back(ext::make_shared<OISRateHelper>(2, tenor, nextQuote(in, quotes), unlinked, Handle<YieldTermStructure>(), true, 2));
  }
  auto curve = ext::make_shared<PiecewiseYieldCurve<Discount, LogLinear>>(today, helpers, Actual365Fixed());
  Sofr sofr{Handle<YieldTermStructure>(curve)};
  for (Size left = next<Size>(in); left > 0; left--) {
    Date date = nextDate(in);
    sofr.addFixing(date, next<Real>(in));
  }

  vector<SofrCap> book(next<Size>(in));
  for (auto& cap : book) cap = nextCap(in, today, sofr.fixingCalendar());
  vector<Real> values(book.size());
  auto reprice = [&] {
    const TimeSeries<Real>& history = sofr.timeSeries();
    for (Size n = 0; n < book.size(); n++) values[n] = valueOf(book[n], today, sofr, history, *curve);
  };
  reprice();
  std::cout << std::setprecision(17) << '{';
  print("values", values);

  auto quote = quotes[next<Size>(in)];
  Real level = quote->value();
  vector<Real> times;
  for (Size left = next<Size>(in); left > 0; left--) {
    Real shift = next<Real>(in);
    times.push_back(milliseconds([&] { quote->setValue(level + shift); reprice(); }));
  }
  print("movedValues", values);
  print("moveMs", times, "}");
}
