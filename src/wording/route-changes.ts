import type { RouteChange } from "../model/route-change";
import { listNames } from "./format";

export const ROUTE_CHANGE_TITLE = "Route changed";

export const routeChangeText = ({ hosts, addedMs }: RouteChange): string =>
    `${listNames(hosts)} have been about ${addedMs} ms further away since then. That is their new normal, and no fault.`;
