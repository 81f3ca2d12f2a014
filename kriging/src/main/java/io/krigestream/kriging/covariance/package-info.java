/** Covariance models and their parameters. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.covariance;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
