/** Turns surfaces and predictions into images and GIS files. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.export;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
