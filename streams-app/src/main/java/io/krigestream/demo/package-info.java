/** The demonstration: real readings, replayed through the whole service. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.demo;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
