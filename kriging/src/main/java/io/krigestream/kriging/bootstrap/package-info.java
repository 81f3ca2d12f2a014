/** Prediction variances by parametric bootstrap. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.kriging.bootstrap;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
