# Each page of an earlier release, and the anchors of its headings, labels and terms.
api: >-
  api-reference app-api auditing-a-printed-table distributions
  efficacy-lifedist-efficacy estimates-and-fits fitting lifetimes-and-data
  plots-tables-and-explorers-lifedist-display simulation sympy-steps-lifedist-symbolic
  tests the-ledger-lifedist-papers-ledger what-a-law-implies
audit-template: >-
  a-template-for-an-audit app-audit-template the-claims the-law the-report the-table
  the-test
bibliography: >-
  bibliography
compound-rayleigh: >-
  a-mixture-of-ifr-laws-need-not-be-ifr a-mixture-of-rayleigh-laws back-to-the-fluid
  ch-compound-rayleigh check-with-a-bound-first equation-eq-cr-bounds
  equation-eq-cr-gamma equation-eq-cr-hazard equation-eq-cr-mixture equation-eq-cr-parts
  equation-eq-cr-selection ex-cr-bearings ex-cr-exact ex-cr-exponentials ex-cr-limit
  ex-cr-power ex-cr-rounding exercises fig-cr-data fig-cr-fits fig-cr-mixture
  fig-cr-pistons fig-cr-thresholds further-reading mean-and-variance prob-cr-hidden
  prob-cr-reciprocal prob-cr-variation prob-cr-zero problems sec-cr-gamma sec-cr-hazard
  sec-cr-model sec-cr-moments sec-cr-not-ifr sec-cr-pistons sec-cr-slips
  sec-cr-thresholds slips-of-the-pen summary
  the-compound-rayleigh-mixing-can-hide-ageing the-hazard-and-a-sign the-piston-rings
  the-question the-two-thresholds then-recompute through-the-incomplete-gamma-function
datasets: >-
  app-datasets cautions sources-and-licences the-data-sets
deshpande-kochar: >-
  a-league-table an-old-friend back-to-the-three-samples both-at-once-and-the-bounds
  ch-deshpande-kochar do-the-efficacies-predict-power equation-eq-dk-delta
  equation-eq-dk-forms equation-eq-dk-inequality equation-eq-dk-statistic
  equation-eq-dk-ttt ex-dk-centre ex-dk-fluid ex-dk-limit ex-dk-range ex-dk-ties
  ex-dk-uniforms exact-against-normal-p-values exercises fig-dk-data fig-dk-efficacy
  fig-dk-power fig-dk-weights from-an-inequality-to-a-number further-reading
  prob-dk-converse prob-dk-gini prob-dk-moments prob-dk-two problems sec-dk-bounds
  sec-dk-delta sec-dk-efficacy sec-dk-exact sec-dk-league sec-dk-power
  sec-dk-printed-efficacies sec-dk-slips sec-dk-statistic sec-dk-table sec-dk-variance
  slips-of-the-pen summary the-best-constants
  the-deshpande-kochar-tests-of-exponentiality the-null-variance the-question
  the-statistic-three-ways thm-dk-classes thm-dk-normal three-efficacies
  two-of-the-printed-formulas
exponential-lindley: >-
  a-constant-hazard-plus-a-lindley-hazard a-power-of-95 back-to-the-patients
  ch-exponential-lindley equation-eq-el-bound equation-eq-el-hazard
  equation-eq-el-lindley equation-eq-el-moments ex-el-aircon ex-el-boundary
  ex-el-lindley ex-el-residual ex-el-variation ex-el-wilks exercises fig-el-data
  fig-el-lindley fig-el-power fig-el-ratio fig-el-ridge fig-el-shapes further-reading
  moments-through-a-mixture prob-el-distance prob-el-rise prob-el-spares
  prob-el-survivors problems score-and-information sec-el-increasing sec-el-information
  sec-el-model sec-el-moments sec-el-power-table sec-el-ratio sec-el-ridge sec-el-slips
  sec-el-test sec-el-units slips-of-the-pen summary
  the-exponential-lindley-model-and-its-likelihood the-hazard-increases
  the-likelihood-ratio-as-it-should-be the-likelihood-ratio-as-the-paper-sets-it-up
  the-question the-ridge-and-estimates-on-the-boundary
  the-unit-of-time-changes-the-answer thm-el-ridge
foundations: >-
  back-to-the-data ch-foundations equation-eq-efficacy equation-eq-hazard
  equation-eq-moments equation-eq-replacement equation-eq-residual-life
  equation-eq-series equation-eq-spacings ex-found-burn-in ex-found-chain
  ex-found-efficacy ex-found-fluid ex-found-mrl ex-found-replace ex-found-size
  ex-found-spare exercises fig-found-bathtub fig-found-classes fig-found-data
  fig-found-pair fig-found-power fig-found-systems fig-found-ttt
  five-meanings-of-it-ages foundations-hazards-ageing-and-tests
  foundations-hazards-and-ageing further-reading mixed-populations
  parallel-and-k-out-of-n-systems pitman-efficacy prob-found-frailty prob-found-parallel
  prob-found-spread prob-found-uniform problems sec-ageing-classes sec-closure
  sec-efficacy sec-hazard sec-mixtures sec-monte-carlo sec-replacement sec-series
  sec-systems sec-ttt series-systems size-power-and-monte-carlo-error summary
  survival-hazard-and-remaining-life the-mean-and-the-life-that-remains the-question
  the-total-time-on-test-plot thm-chain thm-closure thm-exponential-transform
  thm-mixture thm-order-statistics thm-replacement thm-series thm-spacings thm-ttt
  when-replacing-early-pays which-classes-survive
inference: >-
  a-check-for-any-data a-family-of-your-own back-to-the-data ch-inference
  does-the-model-fit equation-eq-efficacy equation-eq-efficient-score
  equation-eq-exposure equation-eq-influence equation-eq-likelihood
  equation-eq-likelihood-ratio ex-found-efficacy ex-found-size ex-inf-entry
  ex-inf-kernel ex-inf-pretend ex-inf-tail exercises failures-over-exposure
  fig-found-power fig-inf-boundary fig-inf-data fig-inf-delta fig-inf-efficient
  fig-inf-influence fig-inf-parabola fig-inf-profile further-reading
  inference-likelihood-tests-and-efficacy on-a-boundary one-likelihood pitman-efficacy
  prob-inf-best prob-inf-inspect prob-inf-logarithm prob-inf-stopped problems
  profile-intervals score-and-information sec-bootstrap sec-check-of-fit
  sec-delta-method sec-efficacy sec-efficient-score sec-influence sec-information
  sec-likelihood sec-likelihood-ratio sec-monte-carlo sec-profile
  size-power-and-monte-carlo-error summary the-delta-method the-efficient-score
  the-influence-function the-likelihood-ratio the-most-powerful-test the-question
  thm-boundary thm-delta thm-efficacy-bound thm-information thm-mle thm-neyman-pearson
  thm-projection thm-simulated-pvalue thm-slope thm-wilks when-the-sample-is-small
intro: >-
  lifetime-distributions-and-tests-of-ageing
ledger: >-
  a-table-of-your-own app-ledger corrected-critical-values deshpande-and-kochar
  fig-ledger how-a-verdict-is-reached kantam-priya-and-ravikumar
  ledger-compound-rayleigh ledger-critical ledger-deshpande-kochar
  ledger-exponential-lindley ledger-linear-failure-rate ledger-rule
  ledger-two-sample-ifr ledger-your-own pandit-and-gudaganavar rosaiah-and-others
  sirisha-and-swamy the-replication-ledger
linear-failure-rate: >-
  a-ceiling-on-power back-to-the-bearings ch-linear-failure-rate equation-eq-lfr-cosine
  equation-eq-lfr-mean equation-eq-lfr-recurrence ex-lfr-fifth ex-lfr-minimum
  ex-lfr-remission ex-lfr-residual ex-lfr-share ex-lfr-size exercises fig-lfr-ceiling
  fig-lfr-data fig-lfr-densities fig-lfr-profile further-reading
  how-many-units-would-it-take how-to-get-above-a-ceiling moments
  only-one-number-sets-the-shape order-statistics-and-the-two-tests percentiles
  power-and-which-tail prob-lfr-best prob-lfr-boundary prob-lfr-bounds prob-lfr-draw
  problems sec-lfr-ceiling sec-lfr-model sec-lfr-moments sec-lfr-percentiles
  sec-lfr-power sec-lfr-sample-size sec-lfr-shape sec-lfr-slips sec-lfr-statistics
  sec-lfr-table-4 slips-of-the-pen summary the-linear-failure-rate-against-rayleigh
  the-question thm-lfr-ceiling two-risks-in-series
  where-the-printed-numbers-could-come-from
notation: >-
  app-notation each-paper-s-symbols glossary notation-and-glossary
  symbols-used-throughout term-AIC term-Age-replacement
  term-Asymptotic-relative-efficiency term-B10-life term-Bathtub term-Boundary-estimate
  term-Censored-time term-Coverage term-Critical-value term-DFR term-Delta-method
  term-Efficient-score term-Fisher-information term-Frailty term-Goodness-of-fit
  term-Hazard term-IFR-IFRA-NBU-NBUE-HNBUE term-Influence-function term-Jackknife
  term-Kaplan-Meier-estimate term-Kernel term-L-statistic term-Late-entry term-Law
  term-Level term-Likelihood term-Likelihood-ratio-statistic term-Log-rank-test
  term-Mean-residual-life term-Mixture term-Monte-Carlo-error term-Normalised-spacing
  term-Order-statistic term-Parallel-system term-Parametric-bootstrap
  term-Permutation-test term-Pitman-efficacy term-Power term-Profile-likelihood
  term-Projection term-Scale-free term-Score term-Series-system term-Size
  term-Total-time-on-test-plot term-U-statistic term-Unit-exponential
  term-k-out-of-n-system term-p-value
sixth-paper: >-
  a-checklist a-new-law a-new-test a-printed-table back-to-the-data ch-sixth-paper
  check-the-units derive-and-verify efficacy-two-ways equation-eq-six-bottom
  equation-eq-six-chen equation-eq-six-ep ex-six-blind ex-six-condition ex-six-kernel
  ex-six-leukaemia ex-six-scale ex-six-table ex-six-unit exercises fig-six-aic
  fig-six-data fig-six-hazards fig-six-power fig-six-twins further-reading
  prob-six-bounds prob-six-closed prob-six-hnbue prob-six-nbu problems
  sec-sixth-checklist sec-sixth-law sec-sixth-table sec-sixth-test size-and-then-power
  summary the-question the-sixth-paper-an-audit-of-your-own where-does-the-48-come-from
speed: >-
  app-speed current-figures on-a-cluster scaling-up speed-and-large-studies
teaching: >-
  a-single-lab a-ten-week-course a-three-week-module adding-a-question app-teaching
  grading-a-class how-answers-are-judged on-gradescope on-gradescope-instead outcomes
  prerequisites sec-grading sec-protected sec-setting-up setting-an-assignment
  setting-up step-1-set-the-assignment step-2-grade-the-class
  step-3-look-at-what-is-not-ok step-4-mark-the-written-answers step-5-return-the-marks
  teaching-with-this-book what-is-and-is-not-protected when-a-submission-goes-wrong
two-sample-ifr: >-
  a-measure-of-ageing away-from-the-exponential back-to-the-mice
  but-it-confuses-ageing-with-long-life ch-two-sample-ifr efficacies
  equation-eq-ifr-gamma equation-eq-ifr-influence equation-eq-ifr-projection
  ex-ifr-bearings ex-ifr-design ex-ifr-outlier ex-ifr-scale ex-ifr-unbiased
  ex-ifr-uniform exercises fig-ifr-data fig-ifr-efficacy fig-ifr-influence fig-ifr-power
  further-reading hoeffding-s-projection one-letter-two-definitions permutations
  prob-ifr-allocation prob-ifr-arrival prob-ifr-lomax prob-ifr-variance problems
  sec-ifr-confounded sec-ifr-corrected sec-ifr-definitions sec-ifr-efficacy
  sec-ifr-gamma sec-ifr-rejection sec-ifr-slips sec-ifr-statistic sec-ifr-tables
  sec-ifr-units sec-ifr-variance slips-of-the-pen summary the-delta-method
  the-kernel-and-the-statistic the-question the-test-as-corrected the-test-as-printed
  the-variance-in-two-steps thm-ifr-gamma two-samples-which-one-ages-more
  what-a-rejection-means with-the-first-definition-the-units-clash
  with-the-second-the-test-is-valid
your-data: >-
  a-censored-sample-the-fans a-complete-sample-the-bearings b10-life-and-mean-life
  ch-your-data check-the-fit equation-eq-own-kaplan-meier equation-eq-own-likelihood
  ex-own-control ex-own-coverage ex-own-none ex-own-rayleigh ex-own-stopped
  ex-own-warranty ex-own-wrong exercises fig-own-check fig-own-data fig-own-fans
  fig-own-groups fig-own-mice fit-and-rank further-reading groups-that-nobody-mentioned
  look-then-test prob-own-bends prob-own-pooling prob-own-telescope prob-own-units
  problems reading-a-file sec-own-censoring sec-own-check sec-own-complete sec-own-fans
  sec-own-groups sec-own-misfit sec-own-quote sec-own-reading sec-own-upload summary
  the-answers-and-their-limits the-interval-to-quote the-question thm-own-quantile
  two-groups units-that-have-not-failed when-no-family-fits your-own-data your-turn
