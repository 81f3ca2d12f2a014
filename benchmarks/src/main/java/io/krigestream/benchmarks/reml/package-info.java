/** The speed and accuracy of a fit, beside the R package fields. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.benchmarks.reml;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
