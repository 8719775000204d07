// A page with error reporting and tracing, whose events go to a stand-in transport.
import * as Sentry from "@sentry/browser";
import { finish, step } from "./drive.js";

const sent = [];
Sentry.init({
  dsn: `${location.protocol}//public@${location.host}/1`,
  integrations: [Sentry.browserTracingIntegration()],
  transport: () => ({ send: async () => ({}), flush: async () => true }),
  beforeSend: (event) => (
    sent.push([
      event.exception?.values[0].value ?? event.message,
      event.tags,
      event.breadcrumbs?.map(({ message }) => message),
    ]),
    event
  ),
});
Sentry.setTag("page", "cart");
Sentry.addBreadcrumb({ message: "opened" });
Sentry.startSpan({ name: "checkout" }, () => Sentry.captureException(new RangeError("too many")));
Sentry.captureMessage("done");
Sentry.flush()
  .then(() => step(sent))
  .then(finish);
