// Each formula in symbols, then in one study's numbers, which arrive as text.
#let formulas = (
  lower_bound: (hours, confidence, degrees, quantile, result) => $
    "MTBF" >= (2 T) / (chi^2 (C\; 2 r + 2)) = (2 times #hours) / (chi^2 (#confidence\; #degrees))
    = (2 times #hours) / #quantile = #result
  $,
  planning_rate: (hours, failures, result) => $lambda = 10^6 r / T = 10^6 times #failures / #hours = #result$,
  planning_rate_without_failure: (hours, quantile, result) => $
    lambda = 10^6 (chi^2 (0.5\; 2)) / (2 T) = 10^6 times #quantile / (2 times #hours) = #result
  $,
  system_rate: (terms, result) => $lambda_"planning" = #terms.join($+$) = #result$,
  fay_feuer_terms: (observed, variance, largest) => $
    y = sum w r = #observed wide v = sum w^2 r = #variance wide m = max w = #largest
  $,
  fay_feuer: (confidence, shape, scale, assumed, result) => $
    lambda_"upper" = G(C\; (y + m)^2 / (v + m^2), (v + m^2) / (y + m)) #if assumed != "" { $+ lambda_"assumed"$ }
    = G(#confidence\; #shape, #scale) #if assumed != "" { $+ #assumed$ } = #result
  $,
  system_down: (rate, mttr, result) => $
    q = (lambda dot "MTTR") / (10^6 + lambda dot "MTTR") = (#rate times #mttr) / (10^6 + #rate times #mttr) = #result
  $,
  binomial: (first, installed, result) => $
    U_"group" = sum_(j = n - k + 1)^n binom(n, j) q^j (1 - q)^(n - j)
    = sum_(j = #first)^#installed binom(#installed, j) q^j (1 - q)^(#installed - j) = #result
  $,
  chain: (running, crews, first, installed, rate, mttr) => $
    p_(j + 1) / p_j = (#if running == "" { $#installed - j$ } else { $min(#running, #installed - j)$ })
    / min(j + 1, #crews) times (#rate times #mttr) / 10^6 wide
    U_"independent" = sum_(j = #first)^#installed p_j
  $,
  chain_result: (common, result) => $
    U_"group" = #if common == "" { $U_"independent"$ } else { $1 - (1 - U_"independent") / (1 + #common slash 10^6)$ } = #result
  $,
  series: (groups, result) => $
    U = 1 - #groups.map(((down, count)) => if count == "1" { $(1 - #down)$ } else { $(1 - #down)^#count$ }).join()
    = #result
  $,
  series_in_short: result => $U = 1 - product (1 - U_"group") = #result$,
  target_per_system: (target, required, result) => $A_"target" = #target^#required = #result$,
)
