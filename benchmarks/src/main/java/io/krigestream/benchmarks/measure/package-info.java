/** How contenders take turns, and how their figures are judged and printed. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.benchmarks.measure;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
