// The estimate and its variance, on two maps that move together.
import { markCurrent, showLegend } from './cards.js';
import { byId, element } from './dom.js';
import { createPlaneMap } from './plane-map.js';

const COLORMAPS = { estimate: 'viridis', variance: 'magma' };
const MOST_MARKERS = 2000, ANY_ZOOM = { minZoom: -100, maxZoom: 100 };

export function createKrigedMaps() {
  const sitesSwitch = byId('show-sites');
  let layout, isFollowing = false;
  const panels = Object.keys(COLORMAPS).map(layer => {
    const card = byId(layer), options = { ...ANY_ZOOM, zoomSnap: 0, zoomAnimation: false, preferCanvas: true };
    const map = createPlaneMap(card, options, () => (layout.isLonLat ? 'm' : ''));
    map.createPane('picture').style.zIndex = 300;
    return { layer, card, map, markers: L.layerGroup(), overlay: null };
  });

  for (const [leader, follower] of [panels, [...panels].reverse()]) {
    leader.map.on('move', () => {
      if (isFollowing) return;
      isFollowing = true;
      follower.map.setView(leader.map.getCenter(), leader.map.getZoom(), { animate: false });
      isFollowing = false;
    });
    leader.map.on('resize', () => fitSites(leader.map));
  }

  function fitSites(map) {
    map.fitBounds(layout.bounds, { animate: false });
  }

  function switchSites() {
    for (const { map, markers } of panels) map[sitesSwitch.checked ? 'addLayer' : 'removeLayer'](markers);
  }

  function setPicture(panel, picture) {
    if (panel.overlay) URL.revokeObjectURL(panel.overlay.remove().getElement().src);
    panel.overlay = picture && L.imageOverlay(URL.createObjectURL(picture), layout.bounds, { pane: 'picture' }).addTo(panel.map);
  }

  function showSites(newLayout) {
    layout = newLayout;
    const stride = Math.ceil(layout.count / MOST_MARKERS), shown = Math.ceil(layout.count / stride);
    const sites = Array.from({ length: shown }, (_, index) => layout.site(index * stride));
    byId('sites-label').textContent = stride > 1 ? `Sites (${shown} of ${layout.count})` : 'Sites';
    for (const panel of panels) {
      setPicture(panel, null);
      panel.card.querySelector('.legend').replaceChildren();
      panel.markers.clearLayers();
      fitSites(panel.map.invalidateSize());
      for (const { position, x, y, value } of sites) {
        L.circleMarker(position, { radius: 2, weight: 0.75, color: '#10161c', fillColor: '#fff', fillOpacity: 1 })
          .bindTooltip(() => element('span', {}, `${value} at ${x}, ${y}`)).addTo(panel.markers);
      }
    }
    switchSites();
  }

  /** Answers with the warnings. */
  async function krige(ask, { query, table }) {
    const warnings = await Promise.all(panels.map(async panel => {
      const { layer, card } = panel;
      const request = { route: 'kriging', table, query: { ...query, ...layout.grid, layer, format: 'png', colormap: COLORMAPS[layer] } };
      const answer = await ask(request);
      setPicture(panel, answer.picture);
      showLegend(card, answer.rescale);
      markCurrent(card, () => request);
      return answer.warnings;
    }));
    return warnings.flat();
  }

  sitesSwitch.addEventListener('change', switchSites);
  return { showSites, krige };
}
