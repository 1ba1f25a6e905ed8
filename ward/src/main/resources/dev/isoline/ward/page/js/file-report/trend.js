import { byId, el, fill } from "../core/dom.js";
import { TrendCharts } from "../trend/trend-charts.js";
import { data, elapsed, forever } from "./data.js";

const charts = new TrendCharts(forever);
charts.timeText = elapsed;
fill(byId("trend"), el("section", {}, el("h2", {}, "Trend"), charts.element));
charts.show(data.trend);
