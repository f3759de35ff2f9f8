import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Api } from "../api";

/** What every page needs to know: who is looking, and what the territories and rules are. */
export class Railroad {
  private readonly byName: Map<string, Api["TerritoryInfo"]>;

  constructor(
    readonly session: Api["Session"],
    readonly territories: Api["TerritoryInfo"][] = [],
    readonly rules: Api["RuleInfo"][] = [],
  ) {
    this.byName = new Map(territories.map((territory) => [territory.name, territory]));
  }

  may(role: Api["Role"]): boolean {
    return this.session.roles.includes(role);
  }

  sites(territory?: string): Api["SiteInfo"][] {
    return this.byName.get(territory ?? "")?.sites ?? [];
  }

  /** With no territory, the zone that they all share, or else UTC. */
  zone(territory?: string): string {
    if (territory) return this.byName.get(territory)?.zone ?? "UTC";
    const first = this.territories[0]?.zone ?? "UTC";
    return this.territories.every((other) => other.zone === first) ? first : "UTC";
  }

  siteName(territory: string, id: string): string {
    return this.sites(territory).find((site) => site.id === id)?.name ?? id;
  }

  /** Like "prairie · MP 10". */
  whereabouts(territory: string, id: string): string {
    const milepost = this.sites(territory).find((site) => site.id === id)?.milepost ?? null;
    return milepost === null ? territory : `${territory} · MP ${milepost}`;
  }
}

export const RailroadContext = createContext(new Railroad({ name: null, roles: [], methods: [] }));

export function useRailroad(): Railroad {
  return useContext(RailroadContext);
}
