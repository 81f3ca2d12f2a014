/** The speed of kriging a map, alone and beside gstat. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.benchmarks.kernel;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
