/** Advice on a field's network, from its latest model. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.advise;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
