//! Bindings for `analysis::simulation`.

bind!(simulate = simulate(request: SimulateRequest));
bind!(study = study(request: StudyRequest));
