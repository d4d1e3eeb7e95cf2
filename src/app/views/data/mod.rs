//! The Data view.

use crate::app::kit::*;

pub fn view() -> View {
    let layer = setting("data.layer", None::<String>);
    let layers = move || {
        let covariates =
            data().covariates.keys().map(|name| (Some(name.clone()), name.clone())).collect::<Vec<_>>();
        choice("Under the points", layer, [(None, "Nothing".to_owned())].into_iter().chain(covariates))
    };
    let map = figure("Points, window and covariates", move || {
        let data = data();
        let map = Map::new(data.window.as_ref()).points("", &data.points, Ink::Strong);
        match layer.get().and_then(|name| data.covariates.get_key_value(&name)) {
            Some((name, raster)) => map.raster(name, raster, Shading::Sequential),
            None => map,
        }
    });
    layout((group("Files", file_picker("Choose files")), group("Map", layers)), map)
}
