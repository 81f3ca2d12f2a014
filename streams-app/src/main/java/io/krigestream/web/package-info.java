/** Serves the dashboard, the API, health checks and metrics. */
@API(status = API.Status.INTERNAL)
@NullMarked
package io.krigestream.web;

import org.apiguardian.api.API;
import org.jspecify.annotations.NullMarked;
