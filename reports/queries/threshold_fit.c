#include "reports/queries/threshold_fit.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_math.h>
#include <gsl/gsl_statistics_double.h>

/* The scale of a Gumbel distribution whose standard deviation is 1: the root of 6, over pi. */
#define GUMBEL_SCALE 0.779696801233676
/* The skewness and the kurtosis of every Gumbel distribution. */
#define GUMBEL_SKEWNESS 1.1396
#define GUMBEL_KURTOSIS 5.4
#define CONFIDENCE 0.95

/* Returns how many standard deviations above the mean that share of a Gumbel distribution lies. */
static double gumbel_reach(double share)
{
    return GUMBEL_SCALE * (-log(-log1p(-share)) - M_EULER);
}

/* Returns the standard error of mean + reach * sd from that many values, in standard deviations. */
static double standard_error(double reach, size_t count)
{
    return sqrt((1 + GUMBEL_SKEWNESS * reach + (GUMBEL_KURTOSIS - 1) / 4 * reach * reach) /
                (double)count);
}

ThresholdFit threshold_fit(const double *severities, size_t count, double noise)
{
    ThresholdFit fit = {.mean = gsl_stats_mean(severities, 1, count),
                        .worst = gsl_stats_max(severities, 1, count),
                        .sd = fmax(gsl_stats_sd(severities, 1, count), noise)};
    const double reach = gumbel_reach(THRESHOLD_FAIL_SHARE);
    const double margin = gsl_cdf_ugaussian_Pinv(CONFIDENCE) * standard_error(reach, count);
    fit.needed = fmax(fit.mean + (reach + margin) * fit.sd, fit.worst);
    return fit;
}

double threshold_fail_share(const ThresholdFit *fit, double severity)
{
    const double reduced = (severity - fit->mean) / (GUMBEL_SCALE * fit->sd) + M_EULER;
    return -expm1(-exp(-reduced));
}
