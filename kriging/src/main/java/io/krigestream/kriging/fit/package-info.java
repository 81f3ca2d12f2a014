/** Estimation of the covariance from recent windows. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.fit;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
