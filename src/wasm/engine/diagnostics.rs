//! Bindings for `analysis::diagnostics`.

bind!(residualField = residual_field(request: ResidualFieldRequest));
bind!(lurkingCurve = lurking_curve(request: LurkingCurveRequest));
bind!(regionCount = region_count(request: RegionCountRequest));
