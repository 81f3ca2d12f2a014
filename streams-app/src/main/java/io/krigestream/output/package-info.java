/** What the stages publish, and where it goes. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.output;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
