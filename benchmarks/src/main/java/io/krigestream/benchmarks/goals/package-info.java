/** The one table of the goals for speed and size. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.benchmarks.goals;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
