# Anchors of an earlier release that a page has lost, and where each leads.
foundations:
  foundations-hazards-ageing-and-tests: foundations#ch-foundations
  five-meanings-of-it-ages: foundations#sec-ageing-classes
  fig-found-pair: foundations#sec-closure
  size-power-and-monte-carlo-error: inference#sec-monte-carlo
  sec-monte-carlo: inference#sec-monte-carlo
  fig-found-power: inference#fig-found-power
  pitman-efficacy: efficacy#sec-efficacy
  sec-efficacy: efficacy#sec-efficacy
  equation-eq-efficacy: efficacy#equation-eq-efficacy
  ex-found-size: inference#ex-found-size
  ex-found-efficacy: efficacy#ex-found-efficacy
inference:
  inference-likelihood-tests-and-efficacy: inference#ch-inference
  the-delta-method: efficacy#the-delta-method
  sec-delta-method: efficacy#sec-delta-method
  fig-inf-delta: efficacy#fig-inf-delta
  thm-delta: efficacy#thm-delta
  the-influence-function: efficacy#the-influence-function
  sec-influence: efficacy#sec-influence
  equation-eq-influence: efficacy#equation-eq-influence
  thm-projection: efficacy#thm-projection
  fig-inf-influence: efficacy#fig-inf-influence
  pitman-efficacy: efficacy#pitman-efficacy
  sec-efficacy: efficacy#sec-efficacy
  equation-eq-efficacy: efficacy#equation-eq-efficacy
  thm-slope: efficacy#thm-slope
  the-efficient-score: efficacy#the-efficient-score
  sec-efficient-score: efficacy#sec-efficient-score
  equation-eq-efficient-score: efficacy#equation-eq-efficient-score
  thm-efficacy-bound: efficacy#thm-efficacy-bound
  fig-inf-efficient: efficacy#fig-inf-efficient
  ex-found-efficacy: efficacy#ex-found-efficacy
  ex-inf-kernel: efficacy#ex-inf-kernel
  prob-inf-logarithm: efficacy#prob-inf-logarithm
linear-failure-rate:
  slips-of-the-pen: ledger#ledger-linear-failure-rate
  sec-lfr-slips: ledger#ledger-linear-failure-rate
exponential-lindley:
  fig-el-shapes: ledger#fig-el-shapes
  slips-of-the-pen: ledger#ledger-exponential-lindley
  sec-el-slips: ledger#ledger-exponential-lindley
compound-rayleigh:
  slips-of-the-pen: ledger#ledger-compound-rayleigh
  sec-cr-slips: ledger#ledger-compound-rayleigh
deshpande-kochar:
  slips-of-the-pen: ledger#ledger-deshpande-kochar
  sec-dk-slips: ledger#ledger-deshpande-kochar
two-sample-ifr:
  fig-ifr-efficacy: ledger#fig-ifr-efficacy
  slips-of-the-pen: ledger#sec-ifr-slips
  sec-ifr-slips: ledger#sec-ifr-slips
teaching:
  a-ten-week-course: teaching#a-twelve-week-course
  how-answers-are-judged: teaching#step-2-grade-the-class
  adding-a-question: teaching#step-1-set-the-assignment
api:
  fitting: api#estimates-and-fits
your-data:
  ex-own-coverage: your-data#sec-own-quote
  ex-own-control: your-data#sec-own-misfit
