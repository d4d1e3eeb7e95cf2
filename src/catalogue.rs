//! What follows from declaring an operation in `lib.rs`: its binding, its JavaScript function with its types,
//! and the page's typed job. Only those marked `at_first` are in the engine that a first visit downloads.

macro_rules! operations {
    ($($(#[doc = $about:literal])+ $name:ident = $function:ident($input:ident) -> $output:ident $(, $when:ident)?;)*) => {
        $($crate::catalogue::operations!(@one $name $function $input $output [$($when)?] $($about)+);)*
    };
    (@one $name:ident $function:ident $input:ident $output:ident [at_first] $($about:literal)+) => {
        $crate::catalogue::operations!(@one $name $function $input $output [all()] $($about)+);
    };
    (@one $name:ident $function:ident $input:ident $output:ident [] $($about:literal)+) => {
        $crate::catalogue::operations!(@one $name $function $input $output [not(feature = "first-visit")] $($about)+);
    };
    (@one $name:ident $function:ident bytes $layer:ident $when:tt $($about:literal)+) => {
        impl $crate::analysis::operation::Readable for $layer {
            const NAME: &str = stringify!($name);

            fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
                $function(bytes, options)
            }
        }
        #[cfg(feature = "engine")]
        $crate::wasm::engine::bind!($when, $name, bytes, $layer, $($about)+);
    };
    (@one $name:ident $function:ident $request:ident $report:ident $when:tt $($about:literal)+) => {
        impl $crate::analysis::operation::Operation for $request {
            const NAME: &str = stringify!($name);
            type Report = $report;

            fn run(&self) -> Result<$report> {
                $function(self)
            }
        }
        #[cfg(feature = "engine")]
        $crate::wasm::engine::bind!($when, $name, $request, $report, $($about)+);
    };
}
pub(crate) use operations;
