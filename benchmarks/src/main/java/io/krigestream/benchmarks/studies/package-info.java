/** Published studies of kriging's uncertainty, repeated with the product's own classes. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.benchmarks.studies;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
