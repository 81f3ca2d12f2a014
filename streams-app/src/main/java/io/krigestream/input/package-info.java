/** Turns messages and files into readings, or into the reason why they are none. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.input;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
