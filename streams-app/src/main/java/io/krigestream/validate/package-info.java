/** Scores configurations against sensors that are withheld from them. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.validate;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
