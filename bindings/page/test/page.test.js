// The page as its users work it. The parts share one browser.

import "./results.js";
import "./state.js";
import "./certificates.js";
import "./limits.js";
import "./site.js";
