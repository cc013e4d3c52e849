// Reading, timing and printing for the benchmark's QuantLib programs.
#pragma once
#include <ql/handle.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/utilities/dataparsers.hpp>

#include <chrono>
#include <fstream>
#include <iomanip>
#include <iostream>

using namespace QuantLib;
using std::vector;
using Quotes = vector<ext::shared_ptr<SimpleQuote>>;

template <class T> T next(std::istream& in) { T value; in >> value; return value; }
Period nextTenor(std::istream& in) { return PeriodParser::parse(next<std::string>(in)); }
Date nextDate(std::istream& in) { return DateParser::parseISO(next<std::string>(in)); }
Handle<Quote> nextQuote(std::istream& in, Quotes& all) {
  all.push_back(ext::make_shared<SimpleQuote>(next<Real>(in)));
  return Handle<Quote>(all.back());
}

template <class Work> Real milliseconds(Work work) {
  auto began = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<Real, std::milli>(std::chrono::steady_clock::now() - began).count();
}

void print(const char* name, const vector<Real>& values, const char* after = ",") {
  std::cout << '"' << name << "\":[";
  for (Size n = 0; n < values.size(); n++) std::cout << (n ? "," : "") << values[n];
  std::cout << ']' << after;
}
