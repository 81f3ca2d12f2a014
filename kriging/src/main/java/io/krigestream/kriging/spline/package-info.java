/** The smoothing spline: interpolation with no covariance to fit. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.spline;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
