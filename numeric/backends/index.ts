/** Loading this registers every device. */

import "./cpu/backend.js";
import "./cuda/devices.js";
